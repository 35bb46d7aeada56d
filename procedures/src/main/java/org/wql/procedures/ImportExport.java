package org.wql.procedures;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.security.URLAccessChecker;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;
import org.wql.importer.Import;
import org.wql.importer.ImportReport;
import org.wql.importer.Source;
import org.wql.importer.log.EventRowsImport;
import org.wql.importer.query.DrawnQuery;
import org.wql.importer.rdf.RdfImport;
import org.wql.importer.rdf.Triple;
import org.wql.procedures.WqlProcedures.Exported;
import org.wql.procedures.WqlProcedures.Imported;
import org.wql.procedures.fetch.Fetch;
import org.wql.procedures.graph.GraphStore;
import org.wql.procedures.n10s.LoadedTriples;
import org.wql.procedures.n10s.StreamParser;

/** Imports and exports. */
record ImportExport(ProcedureCall call, GraphDatabaseService database) {

  List<Imported> inline(@Nullable Object content, CallConfig config) {
    return load(Source.of(config.takeText("fileName"), bytes(content)), config);
  }

  String translate(@Nullable Object content) {
    return DrawnQuery.translate(
        bytes(content), "The query", call.state().limits(), call.watchdog());
  }

  private byte[] bytes(@Nullable Object content) {
    if (content instanceof String text) {
      // Neo4j charges neither the bytes that it received nor the string that it made of them.
      boolean ascii = text.chars().allMatch(c -> c < 128);
      call.watchdog().charge((ascii ? 3L : 8L) * text.length());
      return text.getBytes(StandardCharsets.UTF_8);
    } else if (content instanceof byte[] given) {
      call.watchdog().charge(given.length);
      return given;
    }
    throw new WqlException(ErrorCode.IMPORT, "The content must be text or bytes.");
  }

  List<Imported> fetch(String url, CallConfig config, URLAccessChecker checker) {
    DatabaseState state = call.state();
    // A database that would refuse the import does so before the download.
    call.writing((store, watchdog) -> true);
    try (Fetch fetch = new Fetch(state.config(), checker, state.limits(), call.watchdog())) {
      Source source = fetch.open(url);
      String fileName = config.takeText("fileName");
      return load(fileName == null ? source : source.named(fileName), config);
    }
  }

  List<Imported> events(List<Object> rows, CallConfig config) {
    return report(
        (store, watchdog) ->
            List.of(
                EventRowsImport.run(rows, config.rest(), store, call.state().limits(), watchdog)));
  }

  List<Imported> adopt(Transaction transaction) {
    return report(
        (store, watchdog) -> {
          LoadedTriples loaded = new LoadedTriples(transaction, watchdog);
          List<Triple> triples = loaded.read();
          return rdf(store, watchdog).adopt(triples, loaded.warnings());
        });
  }

  private List<Imported> load(Source source, CallConfig config) {
    return report(
        (store, watchdog) ->
            new Import(store, rdf(store, watchdog), call.state().limits(), watchdog)
                .run(source, config.rest()));
  }

  private RdfImport rdf(GraphStore store, Watchdog watchdog) {
    return new RdfImport(
        new StreamParser(database, watchdog), store, store, call.state().limits(), watchdog);
  }

  private List<Imported> report(ProcedureCall.Work<List<ImportReport>> work) {
    return call.writing(work).stream()
        .map(each -> new Imported(each.workflow(), each.format(), each.counts(), each.warnings()))
        .toList();
  }

  List<Exported> export(String workflow, CallConfig config) {
    WorkflowExport export = new WorkflowExport(config);
    return call.reading((store, watchdog) -> List.of(export.run(workflow, store, watchdog)));
  }
}
