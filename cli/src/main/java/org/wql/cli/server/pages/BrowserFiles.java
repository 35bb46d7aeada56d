package org.wql.cli.server.pages;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import javax.ws.rs.GET;
import javax.ws.rs.Path;
import javax.ws.rs.Produces;

/** The guide and the style sheet of the folder {@code cypher}, for the Browser to load. */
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

  private static InputStream bundled(String name) {
    return requireNonNull(BrowserFiles.class.getResourceAsStream(name));
  }
}
