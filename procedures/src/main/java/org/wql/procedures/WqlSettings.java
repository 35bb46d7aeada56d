package org.wql.procedures;

import org.neo4j.configuration.Config;
import org.neo4j.configuration.SettingConstraints;
import org.neo4j.configuration.SettingImpl;
import org.neo4j.configuration.SettingValueParsers;
import org.neo4j.configuration.SettingsDeclaration;
import org.neo4j.graphdb.config.Setting;
import org.wql.engine.base.Limits;

/** WQL's keys in neo4j.conf. Neo4j finds them through the public fields. */
public final class WqlSettings implements SettingsDeclaration {
  public static final Setting<Long> SCRIPT_LENGTH =
      bytes("dbms.wql.limits.script_length", Limits.DEFAULTS.scriptLength());
  public static final Setting<Integer> NESTING =
      count("dbms.wql.limits.nesting", Limits.DEFAULTS.nesting());
  public static final Setting<Long> LOG_SIZE =
      bytes("dbms.wql.limits.log_size", Limits.DEFAULTS.logSize());
  public static final Setting<Long> DOCUMENT_SIZE =
      bytes("dbms.wql.limits.document_size", Limits.DEFAULTS.documentSize());
  public static final Setting<Integer> EXACT_STATES =
      count("dbms.wql.limits.exact_states", Limits.DEFAULTS.exactStates());
  public static final Setting<Long> CACHE_SIZE =
      bytes("dbms.wql.cache_size", Runtime.getRuntime().maxMemory() / 5);

  public static Limits limits(Config config) {
    return new Limits(
        config.get(SCRIPT_LENGTH),
        config.get(NESTING),
        config.get(LOG_SIZE),
        config.get(DOCUMENT_SIZE),
        config.get(EXACT_STATES));
  }

  private static Setting<Long> bytes(String name, long standard) {
    return SettingImpl.newBuilder(name, SettingValueParsers.BYTES, standard).build();
  }

  private static Setting<Integer> count(String name, int standard) {
    return SettingImpl.newBuilder(name, SettingValueParsers.INT, standard)
        .addConstraint(SettingConstraints.min(1))
        .build();
  }
}
