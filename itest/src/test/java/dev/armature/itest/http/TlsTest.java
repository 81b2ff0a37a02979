package dev.armature.itest.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.Program;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class TlsTest {
  private static final String SECRET = "keystore-secret";

  @Test
  void withAKeystoreThePortSpeaksHttpsAlone() throws Exception {
    Home home =
        Home.empty()
            .gatewaySettings("http.keystore = tls.p12", "http.keystorePassword = " + SECRET);
    Path keystore = selfSigned(home.root().resolve("tls.p12"));

    try (Gateway gateway = Gateway.start(home)) {
      HttpClient trusting = trusting(keystore);
      assertThat(gateway.address()).hasScheme("https");
      gateway.http().through(trusting).get("/system/console/bundles").ok();
      try (Events events = new Events(gateway.api().through(trusting))) {
        gateway.api().through(trusting).put("/estop", "{\"reason\": \"over TLS\"}").ok();
        events.await("estop", stop -> stop.path("reason").asText().contains("over TLS"));
      }

      Http plain = Http.at(URI.create("http://" + gateway.address().getAuthority()));
      assertThatThrownBy(() -> plain.get("/health").ok());
    }
  }

  @Test
  void beyondLoopbackPlainHttpNeedsAnExplicitChoice() {
    Home home = Home.empty().gatewaySettings("http.host = 0.0.0.0");
    Program refused =
        Distribution.shipped().run("run", "--home", home.root().toString(), "--port", "0");
    assertThat(refused.awaitExit()).isNotZero();
    assertThat(refused.err()).contains("http.keystore", "http.allowInsecure");

    home.gatewaySettings("http.host = 0.0.0.0", "http.allowInsecure = yes");
    try (Gateway gateway = Gateway.start(home)) {
      gateway.api().get("/me").ok();
    }
  }

  private static Path selfSigned(Path file) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-dname", "CN=rover.local"));
    command.addAll(List.of("-ext", "san=dns:rover.local,ip:127.0.0.1"));
    command.addAll(List.of("-keystore", file.toString(), "-storepass", SECRET));
    Program.succeed(command.toArray(String[]::new));
    return file;
  }

  private static HttpClient trusting(Path keystore) throws Exception {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(KeyStore.getInstance(keystore.toFile(), SECRET.toCharArray()));
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    return HttpClient.newBuilder().sslContext(tls).build();
  }
}
