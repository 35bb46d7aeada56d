package org.wql.cli.workbench;

import java.net.URI;
import java.util.Map;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.core.Context;
import javax.ws.rs.core.Response;
import javax.ws.rs.core.UriInfo;
import org.wql.cli.report.WebFiles;

/** The page and what it loads. These hold no data, so they need no password. */
@Path("/")
public final class WorkbenchFiles {
  /** Where the workbench is mounted. */
  public static final String PATH = "/workbench";

  /** The paths of this class, as Neo4j's {@code http_auth_allowlist} takes them. */
  public static final String OPEN_PATHS = PATH + "/?," + PATH + "/files/.*";

  private static final String POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'none';"
          + " form-action 'none'; frame-ancestors 'none'";
  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "js", "text/javascript", "css", "text/css");

  @GET
  public Response page(@Context UriInfo address) {
    return address.getRequestUri().getPath().endsWith("/")
        ? file("page/index.html")
        : Response.seeOther(URI.create(PATH + "/")).build();
  }

  @GET
  @Path("files/{name: .+}")
  public Response file(@PathParam("name") String name) {
    String type = TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), "text/plain");
    return Response.ok(
            WebFiles.find(name).orElseThrow(NotFoundException::new), type + "; charset=UTF-8")
        .header("Content-Security-Policy", POLICY)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cache-Control", "no-cache")
        .build();
  }
}
