package org.wql.cli.database;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.neo4j.exceptions.KernelException;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.internal.kernel.api.procs.ProcedureSignature;
import org.neo4j.internal.kernel.api.procs.QualifiedName;
import org.neo4j.kernel.api.QueryLanguage;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.api.procedure.ProcedureView;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.wql.procedures.Plugin;

/** Registers procedures by class, which is quicker than scanning a plugins folder for them. */
public final class ProcedureRegistry {
  private static final String RDF_PARSER = "n10s.rdf.stream.RDFStreamProcedures";
  private static final List<String> REST_OF_N10S =
      List.of(
          "n10s.aux.AuxProcedures",
          "n10s.experimental.DataImporterProcedures",
          "n10s.graphconfig.GraphConfigProcedures",
          "n10s.inference.MicroReasoners",
          "n10s.mapping.MappingUtils",
          "n10s.nsprefixes.NsPrefixDefProcedures",
          "n10s.onto.load.OntoLoadProcedures",
          "n10s.onto.preview.OntoPreviewProcedures",
          "n10s.quadrdf.delete.QuadRDFDeleteProcedures",
          "n10s.quadrdf.load.QuadRDFLoadProcedures",
          "n10s.rdf.RDFProcedures",
          "n10s.rdf.delete.RDFDeleteProcedures",
          "n10s.rdf.export.RDFExportProcedures",
          "n10s.rdf.load.AddProcedures",
          "n10s.rdf.load.RDFLoadProcedures",
          "n10s.rdf.preview.RDFPreviewProcedures",
          "n10s.skos.load.SKOSLoadProcedures",
          "n10s.validation.ValidationProcedures");

  private final GlobalProcedures registry;

  public ProcedureRegistry(GraphDatabaseService database) {
    registry =
        ((GraphDatabaseAPI) database)
            .getDependencyResolver()
            .resolveDependency(GlobalProcedures.class);
  }

  /** WQL's procedures, and the part of n10s that they call. */
  public void registerWql() {
    Plugin.procedureClasses().forEach(this::register);
    register(named(RDF_PARSER));
  }

  /** The rest of n10s, for people who write Cypher. */
  public void registerNeosemantics() {
    REST_OF_N10S.stream().map(ProcedureRegistry::named).forEach(this::register);
  }

  /** Neosemantics by itself reads any file that the process may. */
  public void confineNeosemantics(Path importFolder) {
    ProcedureView unconfined = registry.getCurrentView();
    List<QualifiedName> fetching =
        unconfined
            .getAllProcedures(QueryLanguage.CYPHER_5)
            .map(ProcedureSignature::name)
            .filter(name -> name.toString().matches("n10s\\..*\\.fetch"))
            .toList();
    try {
      for (QualifiedName name : fetching) {
        ConfinedFetch confined =
            new ConfinedFetch(
                unconfined,
                unconfined.procedure(name, QueryLanguage.CYPHER_5),
                importFolder.toRealPath());
        registry.unregister(name);
        registry.register(confined);
      }
    } catch (KernelException | IOException e) {
      throw new NoDatabaseException("Cannot keep Neosemantics to " + importFolder, e);
    }
    // A JSON-LD document may name any URL as its context, a file's too.
    System.setProperty("com.github.jsonldjava.disallowRemoteContextLoading", "true");
  }

  private void register(Class<?> type) {
    try {
      registry.registerProcedure(type);
      registry.registerFunction(type);
    } catch (KernelException e) {
      throw new NoDatabaseException("Cannot load the procedures of " + type.getName(), e);
    }
  }

  /** By name, since compiling against n10s would expose the old libraries in its jar. */
  private static Class<?> named(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new NoDatabaseException("Neosemantics is missing from this installation", e);
    }
  }
}
