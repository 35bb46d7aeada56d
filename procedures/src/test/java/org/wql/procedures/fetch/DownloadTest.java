package org.wql.procedures.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.wql.engine.base.Watchdog;

/** The test's own site answers with the name that it was asked for. Only the rules resolve it. */
class DownloadTest {
  private final HttpServer site =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private final String name = "clinic.invalid:" + site.getAddress().getPort();
  private final URL pinned =
      URI.create("http://127.0.0.1:" + site.getAddress().getPort() + "/a").toURL();
  private final UrlRules rules = new UrlRules(url -> pinned);

  DownloadTest() throws IOException {
    site.createContext(
        "/a",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          String host = exchange.getRequestHeaders().getFirst("Host");
          exchange.getResponseBody().write(host.getBytes(StandardCharsets.UTF_8));
          exchange.close();
        });
    site.start();
  }

  @AfterEach
  void stop() {
    site.stop(0);
  }

  @Test
  void asksTheCheckedAddressForTheNamedSite(@TempDir Path folder) throws IOException {
    new Download(rules, 100, Watchdog.NONE)
        .copy(URI.create("http://" + name + "/a"), folder.resolve("a"));

    assertThat(folder.resolve("a")).hasContent(name);
  }

  @Test
  void aRedirectNeverGivesUpEncryption() throws IOException {
    assertThat(Download.redirected(URI.create("http://" + name), "https://" + name + "/a"))
        .hasScheme("https");
    assertThat(Download.redirected(URI.create("https://" + name + "/a"), "/b")).hasScheme("https");
    assertThatThrownBy(
            () -> Download.redirected(URI.create("HTTPS://" + name), "http://" + name + "/a"))
        .hasMessageStartingWith("[WQL-ACCESS]")
        .hasMessageContaining("from https to http");
  }

  @Test
  void stopsAtTheLimit(@TempDir Path folder) {
    Download download = new Download(rules, 5, Watchdog.NONE);

    assertThatThrownBy(
            () -> download.copy(URI.create("http://" + name + "/a"), folder.resolve("a")))
        .hasMessageContaining("dbms.wql.limits.log_size");
  }
}
