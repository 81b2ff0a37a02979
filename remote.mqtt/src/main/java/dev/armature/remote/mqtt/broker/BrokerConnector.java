package dev.armature.remote.mqtt.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientSslConfigBuilder;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import dev.armature.internal.settings.BrokerAddress;
import dev.armature.internal.settings.MqttSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Opens connections to the broker that the settings name. Thread-safe. */
public final class BrokerConnector {
  private static final int KEEP_ALIVE_SECONDS = 10;

  /** How long an address that does not answer delays the next one. */
  private static final int CONNECT_TIMEOUT_SECONDS = 5;

  private final MqttSettings settings;
  private final Path home;
  private final BrokerAddress address;
  private final EvictionDetector evictions = new EvictionDetector();

  public BrokerConnector(MqttSettings settings, Path home) {
    this.settings = settings;
    this.home = home;
    this.address = BrokerAddress.parse(settings.broker()).orElseThrow();
  }

  public BrokerAddress address() {
    return address;
  }

  /**
   * Connects at the first of the host's addresses that accepts.
   *
   * @param skipRetained whether the broker is to send no stored messages
   */
  public BrokerConnection connect(
      String identifier, Optional<OutgoingMessage> will, boolean skipRetained)
      throws IOException, InterruptedException {
    evictions.connecting(identifier);
    Set<String> causes = new TreeSet<>();
    for (InetAddress host : resolve()) {
      BrokerConnection connection = new BrokerConnection(client(identifier, host), skipRetained);
      try {
        // Neither end may give up on a silence that mqtt.timeoutMs allows.
        connection.open(will, Math.max(KEEP_ALIVE_SECONDS, (settings.timeoutMs() + 999) / 1000));
        evictions.opened(identifier, System.nanoTime());
        var unused =
            connection.lost().thenRun(() -> evictions.ended(identifier, System.nanoTime()));
        return connection;
      } catch (IOException e) {
        connection.close();
        causes.add(String.valueOf(e.getMessage()));
      } catch (InterruptedException | RuntimeException e) {
        connection.close();
        throw e;
      }
    }
    throw new IOException(String.join("; ", causes));
  }

  /** Returns why a connection ended: the cause that it gave, unless a better one is known. */
  String diagnose(String cause) {
    return evictions.evictEachOther()
        ? "it ends each of the gateway's two connections when the other opens. Let one login have two client identifiers: in Mosquitto, turn use_username_as_clientid off"
        : cause;
  }

  /** Each address keeps the host's name, which TLS then checks. */
  private InetAddress[] resolve() throws IOException {
    try {
      return InetAddress.getAllByName(address.host());
    } catch (UnknownHostException e) {
      throw new IOException(
          "its host name was not found. Check mqtt.broker and the name server", e);
    }
  }

  private Mqtt5ClientBuilder client(String identifier, InetAddress host) throws IOException {
    Mqtt5ClientBuilder client =
        Mqtt5Client.builder()
            .identifier(identifier)
            .transportConfig()
            .serverAddress(new InetSocketAddress(host, address.port()))
            .socketConnectTimeout(CONNECT_TIMEOUT_SECONDS, SECONDS)
            .sslConfig(address.tls() ? tls() : null)
            .applyTransportConfig();
    return settings.username().isEmpty()
        ? client
        : client
            .simpleAuth()
            .username(settings.username())
            .password(settings.password().getBytes(UTF_8))
            .applySimpleAuth();
  }

  private MqttClientSslConfig tls() throws IOException {
    MqttClientSslConfigBuilder tls = MqttClientSslConfig.builder();
    if (!settings.caFile().isEmpty()) {
      tls = tls.trustManagerFactory(TlsCertificates.trusting(home.resolve(settings.caFile())));
    }
    if (!settings.keystore().isEmpty()) {
      Path keystore = home.resolve(settings.keystore());
      tls = tls.keyManagerFactory(TlsCertificates.identity(keystore, settings.keystorePassword()));
    }
    // With no verifier set, Java checks the name as HTTPS does, which refuses any underscore.
    if (address.host().contains("_")) {
      tls = tls.hostnameVerifier(TlsCertificates::namesExactly);
    }
    return tls.build();
  }
}
