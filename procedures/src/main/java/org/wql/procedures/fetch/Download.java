package org.wql.procedures.fetch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.wql.engine.base.ErrorCode;
import org.wql.engine.base.Watchdog;
import org.wql.engine.base.WqlException;

/** Copies a URL's content to a file. Every redirect is checked before it is followed. */
final class Download {
  private static final int MOST_REDIRECTS = 10;
  private static final int TIMEOUT_MILLIS = 60_000;
  private static final int POLL_MILLIS = 100;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  private final UrlRules rules;
  private final long limit;
  private final Watchdog watchdog;

  Download(UrlRules rules, long limit, Watchdog watchdog) {
    this.rules = rules;
    this.limit = limit;
    this.watchdog = watchdog;
  }

  static boolean isWeb(URI url) {
    return url.getHost() != null
        && ("http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme()));
  }

  void copy(URI start, Path file) throws IOException {
    URI url = start;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      HttpURLConnection connection = connection(url);
      Optional<String> location;
      try (OutputStream out = Files.newOutputStream(file)) {
        location = await(() -> transfer(connection, out));
      }
      if (location.isEmpty()) {
        return;
      }
      url = redirected(url, location.get());
    }
    throw new IOException("it redirects more than " + MOST_REDIRECTS + " times");
  }

  static URI redirected(URI from, String location) throws IOException {
    URI to;
    try {
      to = from.resolve(location.replace(" ", "%20"));
    } catch (IllegalArgumentException e) {
      throw new IOException("it redirects to something that is no URL", e);
    }
    if (!isWeb(to)) {
      throw new WqlException(ErrorCode.ACCESS, "A redirect may only lead to an http or https URL.");
    } else if ("https".equalsIgnoreCase(from.getScheme())
        && !"https".equalsIgnoreCase(to.getScheme())) {
      throw new WqlException(
          ErrorCode.ACCESS, "A redirect may not lead from https to http, which is not encrypted.");
    }
    return to;
  }

  private HttpURLConnection connection(URI url) throws IOException {
    URL checked = rules.check(url);
    HttpURLConnection connection = (HttpURLConnection) open(url, checked);
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("Accept", "*/*");
    if (url.getUserInfo() != null) {
      byte[] login = url.getUserInfo().getBytes(StandardCharsets.UTF_8);
      connection.setRequestProperty(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
    }
    return connection;
  }

  /**
   * Connects to the address that was checked, whatever the name resolves to by now. Java sends the
   * site's name to another address only if that is a proxy's, and web servers accept such requests.
   */
  private static URLConnection open(URI url, URL checked) throws IOException {
    boolean pinned = !url.getHost().equalsIgnoreCase(checked.getHost());
    ProxySelector proxies = ProxySelector.getDefault();
    if (!pinned
        || url.getHost().equalsIgnoreCase("localhost")
        || (proxies != null && !proxies.select(url).contains(Proxy.NO_PROXY))) {
      return checked.openConnection();
    }
    int port = checked.getPort() < 0 ? checked.getDefaultPort() : checked.getPort();
    return url.toURL()
        .openConnection(new Proxy(Proxy.Type.HTTP, new InetSocketAddress(checked.getHost(), port)));
  }

  /** Returns where to look instead, or nothing once the content is written. */
  private Optional<String> transfer(HttpURLConnection connection, OutputStream out)
      throws IOException {
    try {
      int status = connection.getResponseCode();
      String location = connection.getHeaderField("Location");
      if (REDIRECTS.contains(status) && location != null) {
        return Optional.of(location);
      } else if (status != HttpURLConnection.HTTP_OK) {
        throw new IOException("its server answered with the status " + status);
      }
      if (drain(connection.getInputStream(), out) < connection.getContentLengthLong()) {
        throw new IOException("it is cut off");
      }
      return Optional.empty();
    } finally {
      connection.disconnect();
    }
  }

  private long drain(InputStream in, OutputStream out) throws IOException {
    byte[] buffer = new byte[1 << 16];
    long total = 0;
    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
      total += read;
      if (total > limit) {
        throw new WqlException(
            ErrorCode.LIMIT,
            "The download holds more than %d bytes, which is the limit dbms.wql.limits.log_size."
                .formatted(limit));
      }
      out.write(buffer, 0, read);
    }
    return total;
  }

  /**
   * A thread that waits on a socket cannot be stopped, so another one does the waiting. If we give
   * up, it ends at its next write, which finds the file closed, or at its timeout.
   */
  private <T> T await(Callable<T> work) throws IOException {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task, "wql-download");
    thread.setDaemon(true);
    thread.start();
    while (true) {
      try {
        return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        watchdog.check();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException("the download was interrupted", e);
      } catch (ExecutionException e) {
        if (e.getCause() instanceof WqlException refusal) {
          throw refusal;
        }
        throw new IOException(Objects.requireNonNullElse(e.getCause(), e).getMessage(), e);
      }
    }
  }
}
