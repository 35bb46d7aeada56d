package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.kernel.api.procs.ProcedureSignature;
import org.neo4j.kernel.api.QueryLanguage;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.Mode;
import org.neo4j.storageengine.api.TransactionIdStore;
import org.wql.procedures.cache.Privileges;

/** What only Neo4j Enterprise acts on, as far as Community shows it. */
@ExtendWith(Harness.Shared.class)
class ServerRulesTest {
  private final Harness server;

  ServerRulesTest(Harness server) {
    this.server = server;
  }

  @Test
  void noReadProcedureIsOfferedToTheParallelRuntime() {
    List<ProcedureSignature> readers =
        server
            .database()
            .getDependencyResolver()
            .resolveDependency(GlobalProcedures.class)
            .getCurrentView()
            .getAllProcedures(QueryLanguage.CYPHER_5)
            .filter(
                procedure ->
                    procedure.name().toString().startsWith("wql.") && procedure.mode() == Mode.READ)
            .toList();
    assertThat(readers).isNotEmpty().noneMatch(ProcedureSignature::threadSafe);
  }

  @Test
  void readersShareNothingAcrossAChangeOfPrivileges() {
    GraphDatabaseAPI system = (GraphDatabaseAPI) server.databases().database("system");
    TransactionIdStore commits =
        system.getDependencyResolver().resolveDependency(TransactionIdStore.class);
    Function<Transaction, Privileges> of =
        reader -> Privileges.of(((InternalTransaction) reader).kernelTransaction(), commits);
    try (Transaction earlier = server.database().beginTx();
        Transaction another = server.database().beginTx()) {
      Privileges before = of.apply(earlier);
      assertThat(of.apply(another)).isEqualTo(before);

      system.executeTransactionally("CREATE USER auditor SET PASSWORD 'only for this test'");
      system.executeTransactionally("DROP USER auditor");

      try (Transaction later = server.database().beginTx()) {
        assertThat(List.of(before, of.apply(earlier), of.apply(later))).doesNotHaveDuplicates();
      }
    }
  }
}
