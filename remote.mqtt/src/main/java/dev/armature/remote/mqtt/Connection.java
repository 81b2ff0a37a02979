package dev.armature.remote.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.hivemq.client.mqtt.MqttClientSslConfig;
import com.hivemq.client.mqtt.MqttClientSslConfigBuilder;
import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.exceptions.MqttDecodeException;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5Client;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.datatypes.Mqtt5UserProperties;
import com.hivemq.client.mqtt.mqtt5.datatypes.Mqtt5UserPropertiesBuilder;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import dev.armature.internal.settings.BrokerAddress;
import dev.armature.internal.settings.MqttSettings;
import dev.armature.internal.support.Labels;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.reactivex.schedulers.Schedulers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * One connection to the broker, and all that knows the client library. It is never reopened, and
 * the broker keeps no session for it, so neither end has anything to deliver later.
 */
final class Connection implements AutoCloseable {
  /** The broker drops what is larger. Above the payload's limit, so that a refusal can say so. */
  private static final int MAX_PACKET = 256 * 1024;

  private static final int KEEP_ALIVE_SECONDS = 10;
  private static final int PATIENCE_SECONDS = 20;

  private final CompletableFuture<String> lost = new CompletableFuture<>();

  /** Ours, because ending it is the only way to close a socket that takes no more bytes. */
  private final EventLoopGroup loop;

  private final Mqtt5AsyncClient client;

  private final Mqtt5RetainHandling retained;

  private volatile boolean opened;
  private volatile boolean unreadable;

  /**
   * Makes one, which is not yet open.
   *
   * @param skipRetained whether to do without what the broker retained before each subscription
   */
  Connection(
      BrokerAddress address,
      String identifier,
      MqttSettings settings,
      Path home,
      boolean skipRetained)
      throws IOException {
    retained = skipRetained ? Mqtt5RetainHandling.DO_NOT_SEND : Mqtt5RetainHandling.SEND;
    Mqtt5ClientBuilder builder =
        Mqtt5Client.builder()
            .identifier(identifier)
            .serverHost(address.host())
            .serverPort(address.port())
            .addDisconnectedListener(context -> lost.complete(noteFailure(context.getCause())));
    if (address.tls()) {
      builder = builder.sslConfig(tls(settings, home));
    }
    if (!settings.username().isEmpty()) {
      builder =
          builder
              .simpleAuth()
              .username(settings.username())
              .password(settings.password().getBytes(UTF_8))
              .applySimpleAuth();
    }
    loop = new NioEventLoopGroup(1, new DefaultThreadFactory("armature-mqtt-socket", true));
    client =
        builder
            .executorConfig()
            .nettyExecutor(loop)
            .applicationScheduler(Schedulers.from(Runnable::run))
            .applyExecutorConfig()
            .buildAsync();
    // RxJava starts threads for its standard schedulers, which nothing here uses.
    Schedulers.shutdown();
  }

  /** With no verifier of ours, the library checks the host's name as HTTPS does. */
  private static MqttClientSslConfig tls(MqttSettings settings, Path home) throws IOException {
    MqttClientSslConfigBuilder tls = MqttClientSslConfig.builder();
    if (!settings.caFile().isEmpty()) {
      tls = tls.trustManagerFactory(Tls.trusting(home.resolve(settings.caFile())));
    }
    if (!settings.keystore().isEmpty()) {
      Path keystore = home.resolve(settings.keystore());
      tls = tls.keyManagerFactory(Tls.identity(keystore, settings.keystorePassword()));
    }
    return tls.build();
  }

  /** Connects. Messages then go to the receiver, on the thread that reads the socket. */
  void open(Optional<Message> will, Consumer<Request> receiver)
      throws IOException, InterruptedException {
    await(
        client
            .connectWith()
            .cleanStart(true)
            .sessionExpiryInterval(0)
            .keepAlive(KEEP_ALIVE_SECONDS)
            .willPublish(will.map(Connection::packet).orElse(null))
            .restrictions()
            .maximumPacketSize(MAX_PACKET)
            .applyRestrictions()
            .send());
    opened = true;
    client.publishes(MqttGlobalPublishFilter.ALL, packet -> receiver.accept(request(packet)));
  }

  /** Tells why, as soon as the connection has ended. */
  void whenLost(Consumer<String> listener) {
    var unused = lost.thenAccept(listener);
  }

  /** Waits until the connection has ended, and returns why. */
  String awaitLoss() throws InterruptedException {
    try {
      return lost.get();
    } catch (ExecutionException e) {
      return explain(e);
    }
  }

  /** Returns whether it was ended by a message that breaks the protocol, whose topic is unknown. */
  boolean metUnreadableMessage() {
    return unreadable;
  }

  /** Subscribes, such that a message which was published as retained always says so. */
  void subscribe(List<String> filters) throws IOException, InterruptedException {
    for (String filter : filters) {
      subscribe(filter, false, true);
    }
  }

  /** Subscribes, such that only a message which the broker held before counts as retained. */
  void subscribeMarkingHeld(List<String> filters) throws IOException, InterruptedException {
    for (String filter : filters) {
      subscribe(filter, false, false);
    }
  }

  /** Subscribes to what the broker holds, but not to what this connection publishes there. */
  void fetchRetained(String filter) throws IOException, InterruptedException {
    subscribe(filter, true, true);
  }

  private void subscribe(String filter, boolean noLocal, boolean retainAsPublished)
      throws IOException, InterruptedException {
    try {
      await(
          client
              .subscribeWith()
              .topicFilter(filter)
              .qos(MqttQos.AT_LEAST_ONCE)
              .noLocal(noLocal)
              .retainAsPublished(retainAsPublished)
              .retainHandling(retained)
              .send());
    } catch (IOException e) {
      throw e.getCause() instanceof Mqtt5SubAckException
          ? new IOException("it refused a subscription. Let this login read " + filter, e)
          : e;
    }
  }

  /** Publishes at QoS 1. The future completes when the broker has acknowledged it. */
  CompletableFuture<?> publish(Message message) {
    return client
        .publish(packet(message))
        .thenCompose(
            result ->
                result
                    .getError()
                    .map(CompletableFuture::failedFuture)
                    .orElseGet(() -> CompletableFuture.completedFuture(result)));
  }

  /** Closes the socket without a goodbye, so that the broker publishes the will. */
  @Override
  public void close() {
    var unused = loop.shutdownGracefully(100, 1000, MILLISECONDS);
  }

  private static Mqtt5Publish packet(Message message) {
    Mqtt5UserPropertiesBuilder properties = Mqtt5UserProperties.builder();
    for (Map.Entry<String, String> property : message.properties().entrySet()) {
      properties = properties.add(property.getKey(), property.getValue());
    }
    return Mqtt5Publish.builder()
        .topic(message.topic())
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(message.retained())
        .payload(message.payload())
        .correlationData(message.correlation().orElse(null))
        .userProperties(properties.build())
        .build();
  }

  private static Request request(Mqtt5Publish packet) {
    Map<String, String> properties = new HashMap<>();
    packet
        .getUserProperties()
        .asList()
        .forEach(it -> properties.putIfAbsent(it.getName().toString(), it.getValue().toString()));
    return new Request(
        packet.getTopic().toString(),
        packet.getPayloadAsBytes(),
        packet.isRetain(),
        packet.getMessageExpiryInterval().stream().mapToObj(Duration::ofSeconds).findAny(),
        packet.getResponseTopic().map(Object::toString),
        packet.getCorrelationData().map(Connection::bytes),
        properties);
  }

  private static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  private void await(CompletableFuture<?> step) throws IOException, InterruptedException {
    try {
      step.get(PATIENCE_SECONDS, SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(noteFailure(e), e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("it did not answer within " + PATIENCE_SECONDS + " s", e);
    }
  }

  /** Returns why it failed. A step may hear of the end before the listener does, so both ask. */
  private String noteFailure(Throwable failure) {
    if (opened && isUnreadableMessage(failure)) {
      unreadable = true;
      return "it passed on a message that breaks the protocol, as one with an empty or wildcard"
          + " response topic does. Mend its publisher, and if it is retained clear it with"
          + " mosquitto_pub -r -n -t TOPIC. The next connection skips retained messages";
    }
    return explain(failure);
  }

  /** The library names the kind of packet only in its text. */
  private static boolean isUnreadableMessage(@Nullable Throwable failure) {
    if (failure instanceof MqttDecodeException) {
      return String.valueOf(failure.getMessage()).contains("PUBLISH");
    }
    return failure != null && isUnreadableMessage(failure.getCause());
  }

  private static String explain(Throwable failure) {
    if (failure instanceof Mqtt5ConnAckException refusal) {
      return "it refused the connection (%s). Check mqtt.username and mqtt.password"
          .formatted(Labels.of(refusal.getMqttMessage().getReasonCode()));
    }
    if (failure instanceof Mqtt5DisconnectException goodbye) {
      return "the connection was ended (%s)"
          .formatted(Labels.of(goodbye.getMqttMessage().getReasonCode()));
    }
    if (failure instanceof SSLException) {
      return "TLS failed (%s). Check mqtt.caFile, and that the broker's certificate names its host"
          .formatted(failure.getMessage());
    }
    Throwable cause = failure.getCause();
    return cause == null ? String.valueOf(failure.getMessage()) : explain(cause);
  }
}
