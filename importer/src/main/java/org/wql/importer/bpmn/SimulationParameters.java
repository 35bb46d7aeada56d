package org.wql.importer.bpmn;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.wql.importer.ImportRequest;

/** Finds a diagram's simulation parameters: in a Prosimos file, or else in BIMP's elements. */
final class SimulationParameters {
  static final String OPTION = "parameters";

  private final JsonMapper json =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private final Definitions definitions;
  private final BpmnDocument source;

  SimulationParameters(Definitions definitions) {
    this.definitions = definitions;
    this.source = definitions.source();
  }

  /** The parameters, if there are any. The stem is the diagram's file name without extensions. */
  Optional<Parameters> find(ImportRequest request, String stem) throws IOException {
    Object option = request.config().get(OPTION);
    Optional<Parameters> prosimos =
        (option != null ? Optional.of(given(option, request)) : beside(request, stem))
            .flatMap(this::prosimos);
    List<Tag> bimp = definitions.all("processSimulationInfo");
    if (prosimos.isPresent() && !bimp.isEmpty()) {
      source.warn("The Prosimos parameters were used, and BIMP's inside the diagram left out.");
    }
    if (prosimos.isEmpty() && bimp.isEmpty()) {
      return Optional.empty();
    }
    Parameters found = prosimos.orElseGet(() -> new BimpReader(definitions).read(bimp));
    source.warn(
        "Resource queues, calendars and arrival rates are not modelled: times hold no waiting for a resource.");
    source.warn(
        "The diagram lacks these elements, so their parameters were left out", unknown(found));
    return Optional.of(found);
  }

  private List<String> unknown(Parameters parameters) {
    return parameters.ids().stream().filter(id -> definitions.find(id).isEmpty()).toList();
  }

  private Optional<Parameters> prosimos(JsonNode content) {
    if (!ProsimosReader.recognises(content)) {
      source.warn("The JSON file holds no Prosimos parameters and was left out.");
      return Optional.empty();
    }
    Parameters parameters = new ProsimosReader(definitions).read(content);
    List<String> unknown = unknown(parameters);
    if (!unknown.isEmpty() && unknown.size() == parameters.ids().size()) {
      throw source.error(
          "The Prosimos parameters belong to another diagram: this one has none of their elements, such as \"%s\"."
              .formatted(unknown.get(0)));
    }
    return Optional.of(parameters);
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
