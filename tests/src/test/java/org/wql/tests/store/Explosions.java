package org.wql.tests.store;

/** Scripts that build small workflows with astronomically many runs or states. */
final class Explosions {
  private Explosions() {}

  /** Every state leads to every other, and counts its visits if a guard is given. */
  static String clique(String name, int size, String guard) {
    StringBuilder script = start(name).append("ADD Initial <:in>, Final <:out>");
    for (int from = 0; from < size; from++) {
      script.append(", Simple <:s%d>(\"S%<d\"), edge(<:s%<d>, <:out>)".formatted(from));
      for (int to = 0; to < size; to++) {
        script.append(", edge(<:s%d>, <:s%d>%s)".formatted(from, to, guard));
      }
    }
    script.append(", edge(<:in>, <:s0>) TO ").append(name);
    for (int state = 0; state < size; state++) {
      script.append("; SET time(<:s%d>) = %s".formatted(state, Math.sqrt(state + 2)));
    }
    return script.toString();
  }

  /** Parallel regions that each hold a loop, and an exit that cuts all the others. */
  static String race(String name, int regions) {
    StringBuilder script = start(name);
    script.append("ADD Initial <:in>, Final <:out>, Composite <:all>, edge(<:in>, <:all>),");
    script.append(" edge(<:all>, <:out>) TO ").append(name);
    for (int region = 0; region < regions; region++) {
      script.append(
          """
          ; ADD Region <:r#>, Initial <:i#>, Simple <:s#>, Final <:f#>, edge(<:i#>, <:s#>),
            edge(<:s#>, <:s#>, 90%), edge(<:s#>, <:out>, 1%), edge(<:s#>, <:f#>, 9%) TO NAME
          ; SET <:all> AS PARENT FOR <:r#> ; SET <:r#> AS PARENT FOR <:i#>, <:s#>, <:f#>
          ; SET time(<:s#>) = 1.0#37, cost(<:s#>) = 1
          """
              .replace("#", String.valueOf(region))
              .replace("NAME", name));
    }
    return script.toString();
  }

  private static StringBuilder start(String name) {
    return new StringBuilder("CONTEXT <urn:%s#> CREATE WORKFLOW <:w> NAMED %<s ; ".formatted(name));
  }
}
