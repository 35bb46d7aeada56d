<Scenario id='one'><ScenarioParameters baseTimeUnit='s'/>
<ElementParameters elementRef='a'><TimeParameters><WaitTime><UniformDistribution min='1' max='9'/></WaitTime>
<SetUpTime><PoissonDistribution mean='3'/></SetUpTime><ProcessingTime><WeibullDistribution shape='2' scale='5' timeUnit='min'/></ProcessingTime></TimeParameters>
<CostParameters><UnitCost><FloatingParameter value='0.5'/></UnitCost><FixedCost><NormalDistribution mean='5' standardDeviation='1'/></FixedCost></CostParameters></ElementParameters>
<ElementParameters elementRef='b'><TimeParameters><ProcessingTime><UserDistribution discrete='true'>
<UserDistributionDataPoint probability='0.3'><DurationParameter value='PT5M'/></UserDistributionDataPoint>
<UserDistributionDataPoint probability='0.7'><TruncatedNormalDistribution mean='4' standardDeviation='2' min='1' max='8'/></UserDistributionDataPoint>
</UserDistribution></ProcessingTime></TimeParameters></ElementParameters>
<ElementParameters elementRef='h'><ControlParameters><Probability><FloatingParameter value='25'/></Probability></ControlParameters></ElementParameters>
</Scenario>
