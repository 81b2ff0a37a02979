package dev.armature.itest.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.armature.itest.Gateway;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import dev.armature.itest.SystemPackages;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.http.page.Page;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a real browser does with the console's login. */
@Tag("slow")
class BrowserTest {
  private static final String OTHER_SITE =
      """
      <script type="module">
        const body = '{"value": 1, "untilStopped": true}';
        await fetch('%sapi/v1/devices/right/power',
            {method: 'POST', mode: 'no-cors', credentials: 'include', body}).catch(() => {});
        await fetch('/tried');
      </script>
      """;

  @Test
  void aConsolePageDrivesWithNoSecondLoginAndAnotherSiteCannot() throws IOException {
    SystemPackages.require("chromium");
    byte[] page = TestBundle.ofPackage(Page.class).build();
    HttpServer other = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    try (Gateway gateway = Bench.start(Bench.home().drop("page.jar", page))) {
      AtomicBoolean tried = serve(other, OTHER_SITE.formatted(gateway.address()));
      Wait.patiently().until(() -> gateway.http().get("/system/console/trial").status() == 200);

      String url =
          "http://admin:%s@%s/system/console/trial#http://127.0.0.1:%d/"
              .formatted(
                  gateway.home().password(),
                  gateway.address().getAuthority(),
                  other.getAddress().getPort());
      Program browser = chromium(url);
      try (browser) {
        Wait.patiently().untilTrue(tried);
      }

      assertThat(gateway.api().get("/devices").json().findValuesAsText("owner"))
          .containsExactly("http:admin/tab");
    } finally {
      other.stop(0);
    }
  }

  private static AtomicBoolean serve(HttpServer server, String html) {
    AtomicBoolean tried = new AtomicBoolean();
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            tried.compareAndSet(false, exchange.getRequestURI().getPath().equals("/tried"));
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(html.getBytes(UTF_8));
          }
        });
    server.start();
    return tried;
  }

  /** It can reach this machine's loopback alone, and answer no prompt. */
  private static Program chromium(String url) {
    return Program.start(
        "chromium",
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        "--remote-debugging-port=0",
        "--user-data-dir=" + Scratch.folder("chromium"),
        url);
  }
}
