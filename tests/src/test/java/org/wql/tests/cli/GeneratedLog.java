package org.wql.tests.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A log as tangled as a hospital's: 20 activities and over 130 direct successions. One rare wait,
 * from {@code Release A} to {@code Return}, holds most of the time.
 */
final class GeneratedLog {
  private static final List<String> ON_THE_WARD =
      List.of(
          "Blood count",
          "Inflammation marker",
          "Lactate",
          "Infusion",
          "Antibiotics",
          "Ward round",
          "X-ray of the chest and upper abdomen",
          "Intensive care",
          "Consultation",
          "Ultrasound",
          "Wound care");

  private GeneratedLog() {}

  static Path write(Path file) throws IOException {
    Random random = new Random(17);
    StringBuilder csv = new StringBuilder("Case ID,Activity,Timestamp,Age\n");
    for (int patient = 0; patient < 300; patient++) {
      List<String> steps = new ArrayList<>(List.of("Registration", "Triage", "Admission"));
      for (int count = 2 + random.nextInt(10); count > 0; count--) {
        steps.add(ON_THE_WARD.get((int) (ON_THE_WARD.size() * Math.pow(random.nextDouble(), 2))));
      }
      steps.add("Release " + "AAAABCDE".charAt(patient % 8));
      if (patient % 24 == 0) {
        steps.add("Return");
      }
      Instant time = Instant.parse("2025-01-01T08:00:00Z").plus(Duration.ofDays(patient));
      for (String step : steps) {
        time =
            time.plus(
                step.equals("Return")
                    ? Duration.ofDays(90)
                    : Duration.ofMinutes(5 + random.nextInt(300)));
        csv.append("P%d,%s,%s,%d\n".formatted(patient, step, time, 20 + patient % 75));
      }
    }
    return Files.writeString(file, csv);
  }
}
