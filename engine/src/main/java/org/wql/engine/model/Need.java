package org.wql.engine.model;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;
import org.wql.engine.base.WqlText;

/**
 * What a state holds while it works: any one of some alternatives.
 *
 * @param alternatives in the order written
 * @param times by resource, the state's time with an alternative that holds it; with any other, the
 *     state's own time counts
 * @param payFactor what the state's cost was scaled by, which scales its pay too
 * @param importedPayReplaced whether the state was given a cost that stands in for imported pay
 */
public record Need(
    List<Alternative> alternatives,
    Map<String, Value> times,
    double payFactor,
    boolean importedPayReplaced) {
  /** Units of several resources, all taken at once. Each resource is named once. */
  public record Alternative(List<Claim> claims) {
    public Alternative {
      Map<String, Integer> units = new LinkedHashMap<>();
      claims.forEach(claim -> units.merge(claim.resource(), claim.units(), Math::addExact));
      if (units.isEmpty()) {
        throw new WqlException(ErrorCode.VALUE, "An alternative needs at least one resource.");
      }
      claims =
          units.entrySet().stream()
              .map(entry -> new Claim(entry.getKey(), entry.getValue()))
              .toList();
    }

    /** One unit of one resource. */
    public static Alternative of(String resource) {
      return new Alternative(List.of(new Claim(resource, 1)));
    }
  }

  /** So many units of the resource with this name. */
  public record Claim(String resource, int units) {
    public Claim {
      if (units < 1 || units > Resource.MOST_UNITS) {
        throw new WqlException(
            ErrorCode.VALUE,
            "A step needs from 1 to %d units of \"%s\", not %d."
                .formatted(Resource.MOST_UNITS, resource, units));
      }
    }
  }

  public Need {
    alternatives = List.copyOf(alternatives);
    times = Collections.unmodifiableMap(new TreeMap<>(times));
    times.values().forEach(Values::requireTime);
    if (alternatives.isEmpty() || !Double.isFinite(payFactor)) {
      throw new WqlException(
          ErrorCode.VALUE, "A need has at least one alternative, and a finite factor on its pay.");
    }
  }

  public Need(List<Alternative> alternatives, Map<String, Value> times) {
    this(alternatives, times, 1, false);
  }

  /** One unit of any of these resources. */
  public static Need anyOf(List<String> resources) {
    return new Need(resources.stream().map(Alternative::of).toList(), Map.of());
  }

  public Need withTimes(Map<String, Value> newTimes) {
    return new Need(alternatives, newTimes, payFactor, importedPayReplaced);
  }

  /** With other alternatives, and the times of those resources that stay. */
  public Need withAlternatives(List<Alternative> others) {
    Map<String, Value> kept = new HashMap<>(times);
    kept.keySet().retainAll(new Need(others, Map.of()).resources());
    return new Need(others, kept, payFactor, importedPayReplaced);
  }

  /** What an hour of work with an alternative adds to the state's cost. */
  public double payPerHour(Alternative alternative, LoadModel load) {
    return alternative.claims().stream().mapToDouble(claim -> payPerHour(claim, load)).sum();
  }

  public double payPerHour(Claim claim, LoadModel load) {
    Resource resource = load.resource(claim.resource());
    return resource == null || (resource.payImported() && importedPayReplaced)
        ? 0
        : payFactor * claim.units() * resource.payPerHour();
  }

  /** As a fact writes it, after NEEDS. */
  public String text() {
    return alternatives.stream()
        .map(
            each ->
                each.claims().stream()
                    .map(
                        claim ->
                            (claim.units() == 1 ? "" : claim.units() + " ")
                                + WqlText.name(claim.resource()))
                    .collect(Collectors.joining(" AND ")))
        .collect(Collectors.joining(" OR "));
  }

  /** The names of all resources in it, in the order written. */
  public List<String> resources() {
    return alternatives.stream()
        .flatMap(each -> each.claims().stream())
        .map(Claim::resource)
        .distinct()
        .toList();
  }

  /** The time with the first resource of an alternative that has one; null for the state's own. */
  public @Nullable Value time(Alternative alternative) {
    return alternative.claims().stream()
        .map(claim -> times.get(claim.resource()))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
