package org.wql.tests.logs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** A random workflow "w" of sequences, choices, loops and regions, whose steps need three pools. */
final class StaffedWorkflow {
  static final List<String> POOLS = List.of("Clerk", "Nurse", "Porter");

  private record Part(String first, String last) {}

  private final SplittableRandom random;
  private final List<String> elements = new ArrayList<>();
  private final List<String> statements = new ArrayList<>();
  private final StringBuilder facts = new StringBuilder();
  private final double[] minutesOfWork = new double[POOLS.size()];
  private int states;
  private int tasks;

  /** The steps that lie in a region. */
  final List<String> parallelSteps = new ArrayList<>();

  StaffedWorkflow(long seed) {
    random = new SplittableRandom(seed);
    // A log shows no wait before a case's first step, so that one needs nobody.
    String first = state("Simple", new ArrayList<>());
    facts.append("time(%s) = 1 min ".formatted(first));
    List<String> top = new ArrayList<>();
    List<Part> parts =
        new ArrayList<>(List.of(regions(top), choice(top, 1), loop(top), task(top, 1)));
    Collections.shuffle(parts, new Random(seed));
    String at = first;
    edge("\"in\"", first, 1);
    for (Part part : parts) {
      edge(at, part.first(), 1);
      at = part.last();
    }
    edge(at, "out", 1);
    facts.append("time(%s -> %s) = uniform(5 min, 15 min) ".formatted(first, parts.get(0).first()));
  }

  /** Stores it with arrivals that keep the busiest pool at about 65%. Returns that pool. */
  String store(Clinic clinic, String hours) {
    int busiest = 0;
    int[] sizes = new int[POOLS.size()];
    for (int pool = 0; pool < sizes.length; pool++) {
      sizes[pool] = 2 + random.nextInt(2);
      facts.append(
          "RESOURCE %s = %d DURING \"%s\" ".formatted(POOLS.get(pool), sizes[pool], hours));
      busiest =
          minutesOfWork[pool] / sizes[pool] > minutesOfWork[busiest] / sizes[busiest]
              ? pool
              : busiest;
    }
    double perHour = 0.65 * 60 * sizes[busiest] / minutesOfWork[busiest];
    facts.append("ARRIVALS = %s PER h DURING \"%s\"".formatted(perHour, hours));
    statements.add("ALTER WORKFLOW w { " + facts + " }");
    clinic.draw(String.join(", ", elements), statements.toArray(String[]::new));
    return POOLS.get(busiest);
  }

  private String state(String type, List<String> scope) {
    String name = "s" + ++states;
    elements.add("%s \"%s\"".formatted(type, name));
    scope.add(name);
    return name;
  }

  private void edge(String source, String target, double probability) {
    elements.add("edge(%s, %s, %s)".formatted(source, target, probability));
  }

  private Part task(List<String> scope, double visits) {
    String name = state("Simple", scope);
    int minutes = 8 + random.nextInt(16);
    int pool = tasks++ % POOLS.size();
    minutesOfWork[pool] += visits * minutes;
    facts.append(
        "time(%s) = gamma(%d min, %d min) %s NEEDS %s "
            .formatted(name, minutes, minutes / 2, name, POOLS.get(pool)));
    return new Part(name, name);
  }

  private Part choice(List<String> scope, double visits) {
    Part part = new Part(state("Branch", scope), state("Branch", scope));
    double share = (2 + random.nextInt(6)) / 10.0;
    for (double probability : new double[] {share, 1 - share}) {
      Part option = task(scope, visits * probability);
      edge(part.first(), option.first(), probability);
      edge(option.last(), part.last(), 1);
    }
    return part;
  }

  private Part loop(List<String> scope) {
    Part body = task(scope, 4 / 3.0);
    Part redo = task(scope, 1 / 3.0);
    String exit = state("Branch", scope);
    edge(body.last(), redo.first(), 0.25);
    edge(redo.last(), body.first(), 1);
    edge(body.last(), exit, 0.75);
    return new Part(body.first(), exit);
  }

  private Part regions(List<String> scope) {
    String composite = state("Composite", scope);
    for (int left = 2 + random.nextInt(2); left > 0; left--) {
      String region = state("Region", new ArrayList<>());
      List<String> inside = new ArrayList<>();
      String at = state("Initial", inside);
      for (int length = 1 + random.nextInt(2); length > 0; length--) {
        Part part = random.nextInt(4) == 0 ? choice(inside, 1) : task(inside, 1);
        if (part.first().equals(part.last())) {
          parallelSteps.add(part.first());
        }
        edge(at, part.first(), 1);
        at = part.last();
      }
      edge(at, state("Final", inside), 1);
      statements.add("SET %s AS PARENT FOR %s".formatted(composite, region));
      statements.add("SET %s AS PARENT FOR %s".formatted(region, String.join(", ", inside)));
    }
    return new Part(composite, composite);
  }
}
