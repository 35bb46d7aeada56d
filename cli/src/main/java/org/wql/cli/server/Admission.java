package org.wql.cli.server;

import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose requests a server answers. A page on any site can make the user's browser call
 * localhost, but cannot choose the {@code Origin} and {@code Host} that the browser sends.
 *
 * @param authenticated whether clients must log in
 */
record Admission(Address address, boolean authenticated) {
  static final String REFUSAL =
      "This server answers only its own pages, and programs on its machine.\n";

  /** Names that no one else's DNS can point here. The port may be that of a tunnel. */
  private static final String THIS_MACHINE =
      "(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::|(0:){7})1])";

  private static final Pattern LOCAL_HOST = Pattern.compile(THIS_MACHINE + "(:\\d+)?");

  /**
   * For the web port. With a password any host may be asked, and any page may read the files that
   * need no login. A browser may attach a login by itself, so no other page gets further than that.
   *
   * @param header gives a header's value by its name, or null
   */
  boolean admitsRequest(String method, Function<String, @Nullable String> header) {
    boolean reads = method.equals("GET") || method.equals("HEAD");
    if (authenticated) {
      return method.equals("OPTIONS")
          || (reads && header.apply("Authorization") == null)
          || !isFromAnotherPage(reads, header);
    }
    return isLocal(header.apply("Host")) && !isFromAnotherPage(reads, header);
  }

  private static boolean isFromAnotherPage(
      boolean reads, Function<String, @Nullable String> header) {
    String site = header.apply("Sec-Fetch-Site");
    if (site != null) {
      boolean followsALink = reads && "document".equals(header.apply("Sec-Fetch-Dest"));
      return !site.equals("same-origin") && !site.equals("none") && !followsALink;
    }
    String origin = header.apply("Origin");
    return origin != null
        && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(header.apply("Host"));
  }

  /** For a WebSocket on the Bolt port, where a login is never attached unasked. */
  boolean admitsWebSocket(@Nullable String host, @Nullable String origin) {
    return authenticated || (isLocal(host) && (origin == null || isOwnPage(origin)));
  }

  private boolean isOwnPage(String origin) {
    String port = address.httpPort() == 80 ? "" : ":" + address.httpPort();
    return Stream.of(address.name(), address.number())
        .anyMatch(
            name ->
                origin.equalsIgnoreCase("http://" + name.replace("0:0:0:0:0:0:0:1", "::1") + port));
  }

  private static boolean isLocal(@Nullable String host) {
    return host != null && LOCAL_HOST.matcher(host).matches();
  }
}
