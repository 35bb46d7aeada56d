package org.wql.cli.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.http.HttpFilter;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.wql.cli.server.pages.BrowserFiles;

/** Serves the Neo4j Browser's page with one script more, which prepares it for WQL. */
@SuppressWarnings("serial")
final class BrowserStartPage extends HttpFilter {
  /** Lines up the columns of {@code wql.show}, which the Browser puts in quotes. */
  private static final String TABLE_STYLE =
      "<style>td > span { display: block; text-indent: -1ch; font-family: monospace; white-space: pre-wrap }</style>";

  private static final Set<String> PATHS = Set.of("/browser/", "/browser/index.html");

  private final boolean authenticated;
  private final String contentPolicy;

  BrowserStartPage(boolean authenticated, String contentPolicy) {
    this.authenticated = authenticated;
    this.contentPolicy = contentPolicy;
  }

  /**
   * Keeps the Browser from its makers' fonts, statistics and crash reports. It may still connect to
   * the database that the user names.
   */
  static String contentPolicy(Address address) {
    return "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; font-src 'self' data:;"
        + " base-uri 'none'; object-src 'none'; frame-ancestors 'none'; connect-src 'self' ws: wss: http://*:"
        + address.boltPort();
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!PATHS.contains(request.getRequestURI())) {
      chain.doFilter(request, response);
      return;
    }
    response.setContentType("text/html; charset=UTF-8");
    response.setHeader("Content-Security-Policy", contentPolicy);
    response.setHeader("Cache-Control", "no-store");
    response.setHeader("X-Content-Type-Options", "nosniff");
    String style =
        URLEncoder.encode(text(new BrowserFiles().style()), StandardCharsets.UTF_8)
            .replace("+", "%20");
    String script =
        "<script src=\"/wql/browser.js\" data-login=\"%s\" data-style=\"%s\"></script>"
            .formatted(authenticated, style);
    response
        .getWriter()
        .print(
            text(requireNonNull(getClass().getResourceAsStream("/browser/index.html")))
                .replace("</head>", TABLE_STYLE + script + "</head>"));
  }

  private static String text(InputStream resource) throws IOException {
    try (resource) {
      return new String(resource.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
