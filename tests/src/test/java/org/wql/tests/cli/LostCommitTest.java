package org.wql.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.wql.tests.store.Harness;

/** The test's relay stands between the command and the server, and breaks one connection. */
@ExtendWith(Harness.Shared.class)
class LostCommitTest {
  private static final String DOUBLING = "SET time(step) *= 2";

  /** Bolt's COMMIT, as a whole chunk. */
  private static final String COMMIT = "\u0000\u0002\u00b0\u0012\u0000\u0000";

  private final Harness server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  LostCommitTest(Harness server) {
    this.server = server;
    server.run(
        """
        CREATE WORKFLOW w;
        ADD Initial <:in>, Simple <:step>, Final <:out>, edge(<:in>, <:step>), edge(<:step>, <:out>) TO w;
        SET time(step) = 60""");
  }

  @AfterEach
  void stop() {
    threads.shutdownNow();
  }

  @Test
  void aCommitWhoseReplyIsLostIsNotSentAgain() throws IOException {
    Launch.Outcome outcome =
        runBreakingAt(sent -> sent.contains(DOUBLING) && sent.endsWith(COMMIT));
    assertThat(server.number("ESTIMATE time OF w")).isEqualTo(120);
    assertThat(outcome.err()).contains("outcome is unknown").hasLineCount(1);
    assertThat(outcome.exitCode()).isEqualTo(3);
  }

  @Test
  void aWriteThatBreaksBeforeItsCommitIsTriedAgain() throws IOException {
    Launch.Outcome outcome = runBreakingAt(sent -> sent.contains(DOUBLING));
    assertThat(outcome.exitCode()).as(outcome.err()).isZero();
    assertThat(server.number("ESTIMATE time OF w")).isEqualTo(120);
  }

  /** Drops the first reply after the command has sent what the test waits for. */
  private Launch.Outcome runBreakingAt(Predicate<String> sentOnOneConnection) throws IOException {
    AtomicBoolean broken = new AtomicBoolean();
    try (ServerSocket relay = new ServerSocket(0, 8, InetAddress.getLoopbackAddress())) {
      var unused =
          threads.submit(
              () -> {
                while (!relay.isClosed()) {
                  connect(
                      relay.accept(),
                      sent -> sentOnOneConnection.test(sent) && !broken.getAndSet(true));
                }
                return true;
              });
      Launch.Outcome outcome =
          Launch.inThisJvm(
              Map.of(), "run", "--uri", "bolt://127.0.0.1:" + relay.getLocalPort(), DOUBLING);
      assertThat(broken).isTrue();
      return outcome;
    }
  }

  private void connect(Socket command, Predicate<String> breaks) throws IOException {
    Socket database = new Socket(server.address().getHost(), server.address().getPort());
    Queue<String> sent = new ConcurrentLinkedQueue<>();
    copy(command, database, sent::add);
    copy(database, command, chunk -> !breaks.test(String.join("", sent)));
  }

  private void copy(Socket from, Socket to, Predicate<String> passes) {
    var unused =
        threads.submit(
            () -> {
              try (from;
                  to) {
                byte[] buffer = new byte[1 << 16];
                int read = from.getInputStream().read(buffer);
                while (read > 0
                    && passes.test(new String(buffer, 0, read, StandardCharsets.ISO_8859_1))) {
                  to.getOutputStream().write(buffer, 0, read);
                  read = from.getInputStream().read(buffer);
                }
              }
              return true;
            });
  }
}
