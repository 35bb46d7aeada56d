package org.wql.tests.bpmn;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.wql.engine.base.Watchdog;
import org.wql.engine.model.Workflow;
import org.wql.engine.plan.Ref;
import org.wql.importer.ExportedFile;
import org.wql.importer.bpmn.export.BpmnExport;
import org.wql.tests.language.Session;
import org.xml.sax.SAXException;

/** A workflow's BPMN export, checked against the OMG schema and imported again as "w". */
public record RoundTrip(ExportedFile file, Session session) {
  private static final Schema SCHEMA = schema();

  private static Schema schema() {
    try {
      return SchemaFactory.newDefaultInstance()
          .newSchema(RoundTrip.class.getResource("/org/flowable/impl/bpmn/parser/BPMN20.xsd"));
    } catch (SAXException e) {
      throw new IllegalStateException(e);
    }
  }

  public static RoundTrip of(Workflow workflow) {
    ExportedFile file = BpmnExport.of(workflow, Watchdog.NONE);
    try {
      SCHEMA.newValidator().validate(new StreamSource(new StringReader(file.content())));
    } catch (SAXException | IOException e) {
      throw new AssertionError(file.content(), e);
    }
    Session session = new Session();
    session.load(
        "w.bpmn",
        file.content().getBytes(StandardCharsets.UTF_8),
        Map.of("parameters", file.parameters()));
    assertThat(session.workflows()).hasSize(1);
    return new RoundTrip(file, session);
  }

  public Workflow workflow() {
    return session.workflow(Ref.name("w"));
  }

  public String warnings() {
    return String.join("\n", file.warnings());
  }
}
