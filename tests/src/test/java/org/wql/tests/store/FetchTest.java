package org.wql.tests.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neo4j.driver.Session;
import org.neo4j.driver.TransactionConfig;

/** Every file and every web server here is made by the test itself. */
@ExtendWith(Harness.Shared.class)
class FetchTest {
  private final Harness server;
  private final List<HttpServer> sites = new ArrayList<>();
  private final AtomicInteger served = new AtomicInteger();

  FetchTest(Harness server) {
    this.server = server;
  }

  @AfterEach
  void stopSites() {
    sites.forEach(site -> site.stop(0));
  }

  private String site(String host, HttpHandler handler) throws IOException {
    HttpServer site;
    try {
      site = HttpServer.create(new InetSocketAddress(host, 0), 0);
    } catch (BindException e) {
      return Assumptions.abort("This system has no loopback address " + host);
    }
    site.createContext("/", handler);
    site.start();
    sites.add(site);
    return "http://" + host + ":" + site.getAddress().getPort() + "/";
  }

  private String site(HttpHandler handler) throws IOException {
    return site("localhost", handler);
  }

  private void serveWard(HttpExchange exchange) throws IOException {
    served.incrementAndGet();
    byte[] content = Samples.WARD.getBytes(StandardCharsets.UTF_8);
    exchange.sendResponseHeaders(200, content.length);
    exchange.getResponseBody().write(content);
    exchange.close();
  }

  private static HttpHandler redirect(String location) {
    return exchange -> {
      exchange.getResponseHeaders().add("Location", location);
      exchange.sendResponseHeaders(302, -1);
      exchange.close();
    };
  }

  @Test
  void readsAFileAndTheParametersBesideIt() throws IOException {
    Path folder = Files.createDirectories(server.importDirectory().resolve("my plans"));
    for (String name : List.of("day-surgery.bpmn", "day-surgery.json")) {
      Files.writeString(folder.resolve(name), Samples.example("bpmn/" + name));
    }

    server.fetch("file:///my%20plans/day-surgery.bpmn");

    assertThat(server.number("ESTIMATE time OF \"day-surgery\"")).isPositive();
  }

  @Test
  void noSpellingOfAPathLeavesTheImportDirectory() throws IOException {
    Path inside = server.importDirectory();
    Path outside =
        Files.createDirectories(inside.resolveSibling(inside.getFileName() + "-private"));
    Path secret = Files.writeString(outside.resolve("secret.ttl"), Samples.WARD);
    Files.createSymbolicLink(inside.resolve("link.ttl"), secret);
    Files.createSymbolicLink(inside.resolve("door"), outside);
    String beside = outside.getFileName() + "/secret.ttl";

    for (String url :
        List.of(
            "file:///../" + beside,
            "../" + beside,
            "file:../" + beside,
            "file:///%2e%2e/" + beside,
            "file:///..%2f" + beside,
            "file:///door/../../" + beside,
            "file:///link.ttl",
            "file:///door/secret.ttl",
            "file://localhost" + secret,
            "jar:" + secret.toUri() + "!/a")) {
      assertThatThrownBy(() -> server.fetch(url)).as(url).hasMessageStartingWith("[WQL-ACCESS]");
    }
    for (String url :
        List.of(secret.toUri().toString(), "file:///" + secret, "file:///a%00", "file:///")) {
      assertThatThrownBy(() -> server.fetch(url))
          .as(url)
          .hasMessageContaining("directory has no file");
    }
    assertThat(server.nodes()).isZero();
  }

  @Test
  void theFileBesideADiagramIsConfinedToo(@TempDir Path outside) throws IOException {
    Path secret =
        Files.writeString(outside.resolve("a.json"), Samples.example("bpmn/day-surgery.json"));
    Files.writeString(
        server.importDirectory().resolve("linked.bpmn"), Samples.example("bpmn/day-surgery.bpmn"));
    Files.createSymbolicLink(server.importDirectory().resolve("linked.json"), secret);

    assertThatThrownBy(() -> server.fetch("file:///linked.bpmn"))
        .hasMessageStartingWith("[WQL-ACCESS]");
  }

  @Test
  void followsARedirectAndDownloadsOnce() throws IOException {
    server.fetch(site(redirect(site(this::serveWard) + "ward.ttl")));

    assertThat(server.number(Samples.WARD_TIME)).isEqualTo(160);
    assertThat(served).hasValue(1);
  }

  @Test
  void aBlockedAddressIsNotReachedEvenByARedirect() throws IOException {
    String blocked = site(Harness.BLOCKED_HOST, this::serveWard);

    for (String url : List.of(blocked, site(redirect(site(redirect(blocked)))))) {
      assertThatThrownBy(() -> server.fetch(url)).hasMessageStartingWith("[WQL-ACCESS]");
    }
    assertThat(served).hasValue(0);
  }

  @Test
  void aRedirectLeadsToNoFileAndDoesNotGoOnForEver(@TempDir Path outside) throws IOException {
    Path secret = Files.writeString(outside.resolve("secret.ttl"), Samples.WARD);

    assertThatThrownBy(() -> server.fetch(site(redirect(secret.toUri().toString()))))
        .hasMessageStartingWith("[WQL-ACCESS]");
    assertThatThrownBy(() -> server.fetch(site(redirect("/again"))))
        .hasMessageContaining("redirects more than");
  }

  @Test
  void aDownloadThatIsCutOffStoresNothing() throws IOException {
    String site =
        site(
            exchange -> {
              byte[] half = Samples.log(3, 3).getBytes(StandardCharsets.UTF_8);
              exchange.sendResponseHeaders(200, 2L * half.length);
              exchange.getResponseBody().write(half);
              exchange.getResponseBody().flush();
              exchange.close();
            });

    assertThatThrownBy(() -> server.fetch(site)).hasMessageStartingWith("[WQL-IMPORT]");
    assertThat(server.nodes()).isZero();
  }

  @Test
  void aSiteThatNeverAnswersCannotOutlastTheTransaction() throws IOException {
    Map<String, Object> silent = Map.of("url", site(exchange -> {}));
    TransactionConfig brief =
        TransactionConfig.builder().withTimeout(Duration.ofMillis(300)).build();

    try (Session session = server.session()) {
      assertThatThrownBy(() -> session.run("CALL wql.import.fetch($url)", silent, brief).consume())
          .hasMessageContaining("timeout");
    }
  }

  @Test
  void noParserFetchesWhatAFileRefersTo() throws IOException {
    String site = site(this::serveWard);
    String rdf = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>&e;</rdf:RDF>";

    for (String content :
        List.of(
            "{\"@context\": \"SITE\"}",
            "{\"\\u0040context\": [\"SITE\"]}",
            "{\"@context\": {\"a\": {\"@id\": \"urn:a\", \"@context\": \"SITE\"}}, \"a\": {\"a\": 1}}",
            "<!DOCTYPE rdf:RDF SYSTEM 'SITE'>" + rdf,
            "<!DOCTYPE rdf:RDF [<!ENTITY e SYSTEM 'SITE'>]>" + rdf,
            "<!DOCTYPE rdf:RDF [<!ENTITY % p SYSTEM 'SITE'> %p;]>" + rdf,
            "<!DOCTYPE log [<!ENTITY e SYSTEM 'SITE'>]><log>&e;</log>",
            "<!DOCTYPE definitions SYSTEM 'SITE'><definitions>&e;</definitions>")) {
      assertThatThrownBy(() -> server.load(content.replace("SITE", site)))
          .as(content)
          .hasMessageStartingWith("[WQL-IMPORT]");
    }
    assertThat(served).hasValue(0);
  }
}
