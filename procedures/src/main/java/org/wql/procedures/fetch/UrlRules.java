package org.wql.procedures.fetch;

import java.io.IOException;
import java.net.URI;
import java.net.URL;
import org.neo4j.graphdb.security.URLAccessChecker;
import org.neo4j.graphdb.security.URLAccessValidationError;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.WqlException;

/** The server's own rules on what may be loaded: its IP blocklist and the user's privileges. */
record UrlRules(URLAccessChecker checker) {
  /** The URL to connect to. For http it names the address that was checked, not the host. */
  URL check(URI url) throws IOException {
    try {
      return checker.checkURL(url.toURL());
    } catch (URLAccessValidationError e) {
      throw new WqlException(
          ErrorCode.ACCESS, "The server's rules do not allow this URL: " + e.getMessage());
    }
  }
}
