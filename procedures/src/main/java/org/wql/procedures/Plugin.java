package org.wql.procedures;

import java.util.List;

/** For a program that embeds Neo4j, and registers procedures by class. */
public final class Plugin {
  private Plugin() {}

  public static List<Class<?>> procedureClasses() {
    return List.of(WqlProcedures.class);
  }
}
