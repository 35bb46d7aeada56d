package org.wql.tests.language;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Writes small BPMN files. */
final class Bpmn {
  private static final Pattern ARROW = Pattern.compile(" >(?:([^ >][^>]*)>)? ");
  private static final Map<String, String> KINDS =
      Map.of(
          "start",
          "startEvent",
          "end",
          "endEvent",
          "xor",
          "exclusiveGateway",
          "and",
          "parallelGateway",
          "or",
          "inclusiveGateway");

  private Bpmn() {}

  /**
   * Each line is a chain such as {@code start > A > xor1 >label> B}. An id's first letters give its
   * kind, and {@code id=Name} gives it a name. Only a task is named by its id. A line that starts
   * with {@code <} is XML.
   */
  static byte[] of(String... lines) {
    Map<String, String> nodes = new LinkedHashMap<>();
    StringBuilder rest = new StringBuilder();
    for (String line : lines) {
      if (line.startsWith("<")) {
        rest.append(line);
        continue;
      }

      List<String> labels =
          ARROW.matcher(line).results().map(arrow -> Objects.toString(arrow.group(1), "")).toList();
      String[] steps = ARROW.split(line, -1);
      for (int i = 0; i < steps.length; i++) {
        nodes.putIfAbsent(id(steps[i]), node(steps[i]));
        if (i > 0) {
          rest.append(
              "<sequenceFlow id='%1$s-%2$s' sourceRef='%1$s' targetRef='%2$s' name='%3$s'/>"
                  .formatted(id(steps[i - 1]), id(steps[i]), labels.get(i - 1)));
        }
      }
    }
    nodes.keySet().removeIf(id -> rest.indexOf(" id='" + id + "'") >= 0);
    return ("<definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'><process id='process'>"
            + String.join("", nodes.values())
            + rest
            + "</process></definitions>")
        .getBytes(StandardCharsets.UTF_8);
  }

  private static String id(String step) {
    return step.split("=", 2)[0];
  }

  private static String node(String step) {
    String id = id(step);
    String kind = KINDS.getOrDefault(id.replaceAll("\\d", ""), "task");
    String name =
        step.contains("=") ? step.substring(id.length() + 1) : kind.equals("task") ? id : "";
    return "<%s id='%s' name='%s'/>".formatted(kind, id, name);
  }
}
