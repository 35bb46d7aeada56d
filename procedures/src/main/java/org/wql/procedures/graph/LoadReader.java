package org.wql.procedures.graph;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;
import org.wql.engine.model.ArrivalStream;
import org.wql.engine.model.DrawnVariable;
import org.wql.engine.model.LoadModel;
import org.wql.engine.model.Need;
import org.wql.engine.model.Resource;
import org.wql.engine.model.State;
import org.wql.engine.model.Value;

/** Reads a workflow's resources, needs and arrivals, and names whatever is wrong with them. */
final class LoadReader {
  private record StoredClaim(int alternative, int position, Need.Claim claim) {}

  private final Function<Entity, Map<String, Object>> properties;
  private final BiFunction<String, WqlException, WqlException> broken;
  private final Map<Node, Resource> resources = new HashMap<>();

  /**
   * @param broken says at which part of the workflow an error lies
   */
  LoadReader(
      Function<Entity, Map<String, Object>> properties,
      BiFunction<String, WqlException, WqlException> broken) {
    this.properties = properties;
    this.broken = broken;
  }

  LoadModel read(Node top, Map<String, Object> own, Map<Node, State> states) {
    List<ArrivalStream> streams = new ArrayList<>();
    List<DrawnVariable> variables = new ArrayList<>();
    for (Node node : WorkflowMembers.load(top)) {
      Map<String, Object> stored = properties.apply(node);
      String name = WqlText.quoted(LoadProperties.name(stored));
      if (node.hasLabel(GraphSchema.POOL)) {
        resources.put(node, at("the resource " + name, () -> LoadProperties.resource(stored)));
      } else if (node.hasLabel(GraphSchema.ARRIVALS)) {
        streams.add(at("the arrivals " + name, () -> LoadProperties.stream(stored)));
      } else {
        variables.add(at("the drawn variable " + name, () -> LoadProperties.variable(stored)));
      }
    }
    Map<String, Need> needs = new HashMap<>();
    states.forEach(
        (node, state) ->
            at("the needs of \"" + state.label() + '"', () -> need(node))
                .ifPresent(need -> needs.put(state.uri(), need)));
    return at(
        "its node",
        () -> new LoadModel(List.copyOf(resources.values()), needs, streams, variables, zone(own)));
  }

  private <T> T at(String part, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (WqlException e) {
      throw broken.apply(part, e);
    }
  }

  private static ZoneId zone(Map<String, Object> own) {
    String name = ElementProperties.text(own, LoadProperties.TIMEZONE);
    try {
      return name == null ? LoadModel.UTC : ZoneId.of(name);
    } catch (DateTimeException e) {
      throw LoadProperties.wrong("Its timezone must be a name such as Europe/Berlin.");
    }
  }

  private Optional<Need> need(Node state) {
    List<StoredClaim> claims = new ArrayList<>();
    Map<String, Value> times = new HashMap<>();
    for (Relationship needs :
        WorkflowMembers.relationships(state, Direction.OUTGOING, GraphSchema.NEEDS)) {
      if (!WorkflowMembers.is(needs.getEndNode(), GraphSchema.POOL)) {
        continue;
      }
      Resource resource = resources.get(needs.getEndNode());
      if (resource == null) {
        throw new WqlException(
            ErrorCode.INVALID_MODEL, "NEEDS must lead to a resource that the workflow HAS.");
      }
      Map<String, Object> stored = properties.apply(needs);
      ToIntFunction<String> whole = key -> LoadProperties.whole(key, stored.getOrDefault(key, 1));
      claims.add(
          new StoredClaim(
              whole.applyAsInt(LoadProperties.ALTERNATIVE),
              whole.applyAsInt(LoadProperties.POSITION),
              new Need.Claim(resource.name(), whole.applyAsInt(LoadProperties.UNITS))));
      Object time = stored.get(LoadProperties.TIME);
      if (time != null) {
        Value value = LoadProperties.time(LoadProperties.TIME, time);
        if (!value.equals(times.computeIfAbsent(resource.name(), name -> value))) {
          throw LoadProperties.wrong("It has two times with \"" + resource.name() + "\".");
        }
      }
    }
    if (claims.isEmpty()) {
      return Optional.empty();
    }
    claims.sort(
        Comparator.comparingInt(StoredClaim::position)
            .thenComparing(each -> each.claim().resource()));
    Map<Integer, List<Need.Claim>> alternatives = new TreeMap<>();
    claims.forEach(
        each ->
            alternatives
                .computeIfAbsent(each.alternative(), key -> new ArrayList<>())
                .add(each.claim()));
    Map<String, Object> own =
        state.getProperties(LoadProperties.PAY_FACTOR, LoadProperties.PAY_REPLACED);
    return Optional.of(
        new Need(
            alternatives.values().stream().map(Need.Alternative::new).toList(),
            times,
            LoadProperties.number(
                LoadProperties.PAY_FACTOR, own.getOrDefault(LoadProperties.PAY_FACTOR, 1)),
            LoadProperties.flag(own, LoadProperties.PAY_REPLACED)));
  }
}
