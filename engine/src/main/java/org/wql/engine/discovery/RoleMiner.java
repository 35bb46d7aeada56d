package org.wql.engine.discovery;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.carrotsearch.hppc.procedures.IntIntProcedure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.wql.engine.base.Watchdog;

/**
 * Sorts the performers of a log into pools: by its role column, or else by what they do (Song and
 * van der Aalst, 2008). Each joins the pool whose mix of activities is most like its own.
 */
final class RoleMiner {
  private static final int MOST_POOLS = 30;

  /** A pool that does less of an activity only stands in, and is not counted on for it. */
  private static final double LEAST_SHARE = 0.05;

  /** Work that makes up this share of one side, and that the other never does, parts the two. */
  private static final double FOREIGN_WORK = 0.15;

  private static final double TELLING_STEPS = 8;
  private static final Pattern NUMBERED = Pattern.compile("(.*\\p{L})[-_ #.]*\\d+");

  /**
   * A pool.
   *
   * @param steps those that it is taken to have done, ascending
   */
  record Role(String name, IntArrayList steps) {}

  /** One performer, or a pool of them. */
  private static final class Profile {
    final String family;
    final List<String> members = new ArrayList<>();
    final IntIntHashMap activities = new IntIntHashMap();
    int steps;
    @Nullable Profile pool;

    Profile(String family) {
      this.family = family;
    }

    double share(int activity) {
      return (double) activities.get(activity) / steps;
    }

    /** The Bhattacharyya coefficient of the two mixes. */
    double likeness(Profile other) {
      return Arrays.stream(activities.keys().toArray())
          .sorted()
          .mapToDouble(activity -> Math.sqrt(share(activity) * other.share(activity)))
          .sum();
    }

    boolean doesWorkForeignTo(Profile other) {
      double foreign =
          Arrays.stream(activities.keys().toArray())
                  .filter(activity -> other.share(activity) < share(activity) / 20)
                  .map(activities::get)
                  .sum()
              / (double) steps;
      return foreign >= FOREIGN_WORK && foreign * Math.min(steps, other.steps) >= TELLING_STEPS;
    }
  }

  private final StepTable table;
  private final boolean byRole;
  private final Map<String, Profile> performers = new TreeMap<>();
  private final List<Profile> pools = new ArrayList<>();

  private RoleMiner(StepTable table) {
    this.table = table;
    byRole =
        Arrays.stream(table.steps).filter(step -> step.role() != null).count() * 2 > table.size();
  }

  /** Only an activity that takes time, and whose performers are mostly known, needs a pool. */
  static List<Role> mine(StepTable table, Watchdog watchdog) {
    RoleMiner miner = new RoleMiner(table);
    int[] steps = miner.staffedSteps();
    miner.group(steps, watchdog);
    return miner.roles(steps);
  }

  private @Nullable String performer(int step) {
    return byRole ? table.steps[step].role() : table.steps[step].resource();
  }

  private int[] staffedSteps() {
    int[] known = new int[table.activities.size()];
    boolean[] lasts = new boolean[known.length];
    for (int step = 0; step < table.size(); step++) {
      known[table.activity[step]] += performer(step) == null ? -1 : 1;
      lasts[table.activity[step]] |= table.end[step] > table.start[step];
    }
    return IntStream.range(0, table.size())
        .filter(step -> known[table.activity[step]] > 0 && lasts[table.activity[step]])
        .toArray();
  }

  private void group(int[] steps, Watchdog watchdog) {
    for (int step : steps) {
      String name = performer(step);
      if (name != null) {
        Profile performer = performers.computeIfAbsent(name, this::profile);
        performer.activities.addTo(table.activity[step], 1);
        performer.steps++;
      }
    }
    List<Profile> busiestFirst =
        performers.values().stream().sorted(Comparator.comparingInt(each -> -each.steps)).toList();
    for (Profile performer : busiestFirst) {
      watchdog.check();
      Comparator<Profile> likeness = Comparator.comparingDouble(performer::likeness);
      Profile pool =
          pools.stream()
              .filter(each -> each.family.equals(performer.family) && belongs(performer, each))
              .max(likeness)
              .or(() -> pools.size() < MOST_POOLS ? Optional.empty() : pools.stream().max(likeness))
              .orElseGet(() -> new Profile(performer.family));
      if (pool.steps == 0) {
        pools.add(pool);
      }
      pool.members.addAll(performer.members);
      performer.activities.forEach((IntIntProcedure) pool.activities::addTo);
      pool.steps += performer.steps;
      performer.pool = pool;
    }
  }

  /** Performers of different families, such as Clerk-1 and Nurse-1, are not pooled. */
  private Profile profile(String name) {
    Matcher numbered = NUMBERED.matcher(name);
    Profile profile = new Profile(byRole ? name : numbered.matches() ? numbered.group(1) : "");
    profile.members.add(name);
    return profile;
  }

  private static boolean belongs(Profile performer, Profile pool) {
    return performer.likeness(pool) > 0.3
        && !performer.doesWorkForeignTo(pool)
        && !pool.doesWorkForeignTo(performer);
  }

  /** A step of a stand-in, or of nobody, goes to the pool that does most of its activity. */
  private List<Role> roles(int[] steps) {
    Map<Integer, Profile> main = new HashMap<>();
    Map<Integer, Integer> totals = new HashMap<>();
    Map<Profile, IntArrayList> done = new LinkedHashMap<>();
    for (int step : steps) {
      int activity = table.activity[step];
      Profile usual =
          main.computeIfAbsent(
              activity,
              key ->
                  Collections.max(
                      pools, Comparator.comparingInt(pool -> pool.activities.get(key))));
      int total =
          totals.computeIfAbsent(
              activity, key -> pools.stream().mapToInt(pool -> pool.activities.get(key)).sum());
      String name = performer(step);
      Profile own = name == null ? null : requireNonNull(performers.get(name)).pool;
      boolean counts = own != null && own.activities.get(activity) >= LEAST_SHARE * total;
      done.computeIfAbsent(counts ? requireNonNull(own) : usual, key -> new IntArrayList())
          .add(step);
    }
    Set<String> taken = new HashSet<>();
    List<Role> roles = new ArrayList<>();
    done.forEach(
        (pool, own) -> {
          String stem = name(pool, done.keySet());
          String name = stem;
          for (int number = 2; !taken.add(name); number++) {
            name = stem + " " + number;
          }
          roles.add(new Role(name, own));
        });
    return roles;
  }

  private String name(Profile pool, Set<Profile> all) {
    boolean alone = all.stream().filter(other -> other.family.equals(pool.family)).count() == 1;
    if (alone && !pool.family.isEmpty()) {
      return pool.family;
    } else if (pool.members.size() == 1 && !pool.members.get(0).isEmpty()) {
      return pool.members.get(0);
    }
    String shared = pool.members.stream().reduce(RoleMiner::sharedWords).orElseThrow();
    if (shared.length() > 2 && !shared.equals(pool.family)) {
      return shared;
    }
    int commonest =
        Arrays.stream(pool.activities.keys().toArray())
            .sorted()
            .boxed()
            .max(Comparator.comparingInt(pool.activities::get))
            .orElseThrow();
    return table.activities.get(commonest) + " staff";
  }

  /** The words with which both names begin. */
  private static String sharedWords(String first, String second) {
    String[] words = first.split("[-_ #.]+", -1);
    int differing = Arrays.mismatch(words, second.split("[-_ #.]+", -1));
    return String.join(" ", Arrays.copyOf(words, differing < 0 ? words.length : differing));
  }
}
