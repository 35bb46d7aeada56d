package org.wql.cli.server.pages;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import javax.ws.rs.GET;
import javax.ws.rs.Path;
import javax.ws.rs.Produces;

/**
 * What the Browser loads: the guide and the style sheet of the folder {@code cypher}, and its
 * setup.
 */
@Path("/")
public final class BrowserFiles {
  @GET
  @Path("guide.html")
  @Produces("text/html; charset=UTF-8")
  public InputStream guide() {
    return bundled("guide.html");
  }

  @GET
  @Path("style.grass")
  @Produces("text/plain; charset=UTF-8")
  public InputStream style() {
    return bundled("style.grass");
  }

  @GET
  @Path("browser.js")
  @Produces("text/javascript; charset=UTF-8")
  public InputStream setup() {
    return bundled("browser.js");
  }

  private static InputStream bundled(String name) {
    return requireNonNull(BrowserFiles.class.getResourceAsStream(name));
  }
}
