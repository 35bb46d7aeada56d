package org.wql.cli.workbench;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import javax.servlet.http.HttpServletResponse;
import org.neo4j.graphdb.GraphDatabaseService;
import org.wql.cli.client.Client;
import org.wql.cli.database.FailureException;
import org.wql.cli.database.GraphConnection;
import org.wql.cli.figure.PageJson;

/**
 * A response of JSON lines, each sent as soon as it is known. Empty lines go between them, since
 * only a failed write tells that the page has left or cancelled; the work is then stopped.
 */
final class EventStream {
  private static final long HEARTBEAT_MILLISECONDS = 200;
  private static final long STACK_BYTES = 16L << 20;
  private static final String END = PageJson.write(Map.of("end", true));

  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  private EventStream() {}

  /** Runs the work with a client of its own, and returns when that has ended. */
  static void respond(
      HttpServletResponse response,
      GraphDatabaseService graph,
      BiConsumer<Client, EventStream> work)
      throws InterruptedException {
    EventStream events = new EventStream();
    Client client = new Client(new GraphConnection(graph));
    Thread worker = new Thread(null, () -> events.run(work, client), "workbench", STACK_BYTES);
    worker.setDaemon(true);
    worker.start();
    try (client) {
      events.writeTo(response);
    } catch (IOException pageLeft) {
      // Closing the client has stopped the work.
    }
    worker.join();
  }

  private void run(BiConsumer<Client, EventStream> work, Client client) {
    try {
      work.accept(client, this);
    } catch (FailureException e) {
      fail(e);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      fail(FailureException.of(e));
    } finally {
      lines.add(END);
    }
  }

  private void writeTo(HttpServletResponse response) throws IOException, InterruptedException {
    response.setContentType("application/x-ndjson; charset=UTF-8");
    response.setHeader("X-Content-Type-Options", "nosniff");
    OutputStream out = response.getOutputStream();
    for (String line = ""; !line.equals(END); ) {
      line = Objects.toString(lines.poll(HEARTBEAT_MILLISECONDS, TimeUnit.MILLISECONDS), "");
      out.write((line + "\n").getBytes(StandardCharsets.UTF_8));
      out.flush();
    }
  }

  void send(String kind, Object value) {
    lines.add(PageJson.write(Map.of(kind, value)));
  }

  void fail(FailureException failure) {
    send("error", Diagnostic.of(failure));
  }
}
