<Scenario id='two' inherits='one'>
<ElementParameters elementRef='r'><ResourceParameters><Quantity><NumericParameter value='1'/><NumericParameter value='3' validFor='c'/></Quantity></ResourceParameters>
<CostParameters><UnitCost><FloatingParameter value='2'/></UnitCost></CostParameters></ElementParameters>
<ElementParameters elementRef='s'><ControlParameters><InterTriggerTimer><ErlangDistribution k='2' mean='9' validFor='c'/></InterTriggerTimer></ControlParameters>
<PropertyParameters><Property name='n'><EnumParameter><NumericParameter value='1'/><NumericParameter value='2'/></EnumParameter></Property></PropertyParameters></ElementParameters>
<ElementParameters elementRef='h'><ControlParameters><Condition><ExpressionParameter value="getProperty('n') = 1"/></Condition></ControlParameters></ElementParameters>
<Calendar id='c'>BEGIN:VEVENT
DTSTART:20240101T220000
DURATION:PT8H
RRULE:FREQ=WEEKLY;BYDAY=MO,SU
END:VEVENT</Calendar></Scenario>
<Scenario id='one'><ElementParameters elementRef='b'><TimeParameters><ProcessingTime><GammaDistribution shape='2' scale='3'/></ProcessingTime></TimeParameters>
<ResourceParameters><Selection><ExpressionParameter value="getResource('r', 2)"/></Selection></ResourceParameters></ElementParameters></Scenario>
