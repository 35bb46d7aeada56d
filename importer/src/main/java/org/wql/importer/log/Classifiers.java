package org.wql.importer.log;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The classifiers of an XES log: lists of attributes that together name an activity. */
final class Classifiers {
  private static final Pattern KEY = Pattern.compile("'([^']*)'|([^\\s,]+)");
  private static final int MOST_DECLARED = 50;

  /** A declared classifier that adds keys to the activity's own. */
  private static final class Finer {
    final String name;
    final List<String> moreKeys;
    final Map<String, List<String>> firstValues = new HashMap<>();
    boolean tellsApart;

    Finer(String name, List<String> moreKeys) {
      this.name = name;
      this.moreKeys = moreKeys;
    }
  }

  private final String activityKey;
  private final String lifecycleKey;
  private final Map<String, List<String>> declared = new LinkedHashMap<>();
  private final List<Finer> finer = new ArrayList<>();

  Classifiers(String activityKey, String lifecycleKey) {
    this.activityKey = activityKey;
    this.lifecycleKey = lifecycleKey;
  }

  /** The name that these values give an activity; empty if they all are. */
  static String activity(List<String> values) {
    return values.stream().filter(value -> !value.isEmpty()).collect(Collectors.joining("+"));
  }

  void declare(String name, String keys) {
    if (declared.size() == MOST_DECLARED) {
      return;
    }
    List<String> all = keys(keys);
    declared.put(name, all);
    if (all.contains(activityKey) && all.size() > 1) {
      finer.add(new Finer(name, all.stream().filter(key -> !key.equals(activityKey)).toList()));
    }
  }

  /** Keys have spaces between them, and quotes around one that holds a space. */
  private static List<String> keys(String text) {
    return KEY.matcher(text).results().map(key -> key.group(key.start(1) >= 0 ? 1 : 2)).toList();
  }

  List<String> names() {
    return List.copyOf(declared.keySet());
  }

  /** The keys that the option means: a classifier's, or those that it lists. */
  List<String> chosen(List<String> option) {
    for (Map.Entry<String, List<String>> classifier : declared.entrySet()) {
      if (classifier.getKey().equalsIgnoreCase(String.join(", ", option))) {
        return classifier.getValue();
      }
    }
    return option.size() == 1 && option.get(0).contains(":") ? keys(option.get(0)) : option;
  }

  void see(String activity, UnaryOperator<String> valueOfKey) {
    for (Finer classifier : finer) {
      if (!classifier.tellsApart) {
        List<String> values = classifier.moreKeys.stream().map(valueOfKey).toList();
        List<String> first = classifier.firstValues.putIfAbsent(activity, values);
        classifier.tellsApart = first != null && !first.equals(values);
      }
    }
  }

  /** Where starts and completes make steps, telling them apart makes no other activities. */
  void mention(boolean pairsEvents, Findings findings) {
    for (Finer classifier : finer) {
      if (classifier.tellsApart
          && !(pairsEvents && classifier.moreKeys.equals(List.of(lifecycleKey)))) {
        findings.warn(
            "The log's classifier %s would tell more activities apart, by %s (option classifier)."
                .formatted(Cells.shown(classifier.name), Cells.shown(classifier.moreKeys)));
      }
    }
  }
}
