package org.wql.importer.log;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What a column can mean for an event, and the names that people give such a column. */
enum Role {
  CASE(
      "case:concept:name",
      "caseid case caseidentifier casenumber caseno casenr casename casekey traceid trace"
          + " processinstanceid processinstance fallid fall fallnummer fallnr",
      "encounterid visitid admissionid stayid episodeid ticketid ticket incidentid orderid",
      "patientid patient"),
  ACTIVITY(
      "concept:name",
      "activity activityname activitylabel aktivitat activite actividad activiteit",
      "task taskname step stepname eventname",
      "event action activityid"),
  START(
      "start_timestamp",
      "starttimestamp timestampstart starttime startdatetime start startdate started startedat"
          + " begin begintime beginn startzeit timestart"),
  END(
      "time:timestamp",
      "completetimestamp endtimestamp timestampend completetime completiontime endtime enddatetime"
          + " end enddate complete completedate completed completedat endedat finish finishtime"
          + " finishedat ende endzeit timeend",
      "timestamp eventtimestamp eventtime datetime zeitstempel",
      "time date eventdate datum zeit"),
  LIFECYCLE("lifecycle:transition", "lifecycle lifecycleid lifecyclestate"),
  INSTANCE("concept:instance", "activityinstance activityinstanceid");

  private final String xesKey;
  private final String tiers;

  /** Each tier holds folded names. A name of an earlier tier is a surer sign. */
  Role(String xesKey, String... tiers) {
    this.xesKey = xesKey;
    this.tiers = Cells.folded(xesKey) + "," + String.join(",", tiers);
  }

  String option() {
    return name().toLowerCase(Locale.ROOT);
  }

  String xesKey() {
    return xesKey;
  }

  List<Set<String>> usualNames() {
    return Arrays.stream(tiers.split(",", -1)).map(tier -> Set.of(tier.split(" ", -1))).toList();
  }
}
