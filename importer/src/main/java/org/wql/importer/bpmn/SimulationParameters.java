package org.wql.importer.bpmn;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.wql.importer.ImportRequest;

/** Finds a diagram's simulation parameters: in a Prosimos file, else BIMP's, else BPSim's. */
final class SimulationParameters {
  static final String OPTION = "parameters";

  private final JsonMapper json =
      JsonMapper.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA)
          .build();
  private final Definitions definitions;
  private final BpmnDocument source;

  SimulationParameters(Definitions definitions) {
    this.definitions = definitions;
    this.source = definitions.source();
  }

  /** The parameters, if there are any. The stem is the diagram's file name without extensions. */
  Optional<Parameters> find(ImportRequest request, String stem) throws IOException {
    Map<String, Supplier<Parameters>> offered = new LinkedHashMap<>();
    prosimos(request, stem)
        .ifPresent(
            content ->
                offered.put("Prosimos", () -> new ProsimosReader(definitions, content).read()));
    List<Tag> bimp = definitions.extensions("processSimulationInfo");
    if (!bimp.isEmpty()) {
      offered.put("BIMP", () -> new BimpReader(definitions).read(bimp));
    }
    BpsimScenario.find(definitions, request.config().get(BpsimScenario.OPTION))
        .ifPresent(
            scenario -> offered.put("BPSim", () -> new BpsimReader(definitions, scenario).read()));
    List<String> tools = List.copyOf(offered.keySet());
    for (String other : tools.stream().skip(1).toList()) {
      source.warn(
          "The %s parameters were used, and %s's inside the diagram left out."
              .formatted(tools.get(0), other));
    }
    return offered.entrySet().stream()
        .findFirst()
        .map(first -> checked(first.getKey(), first.getValue().get()));
  }

  /** Editors put empty parameters into a diagram unasked, so only an empty file is an error. */
  private Parameters checked(String tool, Parameters parameters) {
    List<String> ids = parameters.ids();
    List<String> unknown = ids.stream().filter(id -> definitions.find(id).isEmpty()).toList();
    if (!unknown.isEmpty() && unknown.size() == ids.size()) {
      throw source.error(
          "The %s parameters belong to another diagram: this one has none of their elements, such as \"%s\"."
              .formatted(tool, unknown.get(0)));
    } else if (ids.isEmpty() && !parameters.isOwnExport) {
      String empty = "The %s parameters give no time, cost or probability.".formatted(tool);
      if (tool.equals("Prosimos")) {
        throw source.error(empty);
      }
      source.warn(empty);
    }
    source.warn("The diagram lacks these elements, so their parameters were left out", unknown);
    return parameters;
  }

  private Optional<JsonNode> prosimos(ImportRequest request, String stem) throws IOException {
    Object option = request.config().get(OPTION);
    Optional<JsonNode> content =
        option != null ? Optional.of(given(option, request)) : beside(request, stem);
    if (content.isEmpty() || ProsimosReader.recognises(content.get())) {
      return content;
    } else if (option != null) {
      throw source.error("The JSON of the option parameters holds no Prosimos parameters.");
    }
    source.warn("The JSON file holds no Prosimos parameters and was left out.");
    return Optional.empty();
  }

  private Optional<JsonNode> beside(ImportRequest request, String stem) throws IOException {
    return stem.isEmpty()
        ? Optional.empty()
        : request.document().sibling(stem + ".json").map(this::parse);
  }

  private JsonNode given(Object option, ImportRequest request) throws IOException {
    if (option instanceof byte[] bytes) {
      return parse(bytes);
    } else if (option instanceof Map<?, ?> map) {
      return json.valueToTree(map);
    }
    String text = option.toString().replace("\uFEFF", "").strip();
    if (text.startsWith("{") || text.startsWith("[")) {
      return parse(text);
    }
    return parse(
        request
            .document()
            .sibling(text)
            .orElseThrow(
                () -> source.error("There is no parameter file \"" + text + "\" beside it.")));
  }

  private JsonNode parse(byte[] bytes) {
    return parse(XmlText.decode(bytes, source));
  }

  private JsonNode parse(String text) {
    try {
      return json.readTree(text);
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw source.error(
          "The JSON of its parameters is broken in line %d. %s"
              .formatted(at == null ? 1 : at.getLineNr(), e.getOriginalMessage()));
    }
  }
}
