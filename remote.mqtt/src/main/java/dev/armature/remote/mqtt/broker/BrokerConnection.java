package dev.armature.remote.mqtt.broker;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.hivemq.client.mqtt.MqttGlobalPublishFilter;
import com.hivemq.client.mqtt.datatypes.MqttQos;
import com.hivemq.client.mqtt.mqtt5.Mqtt5AsyncClient;
import com.hivemq.client.mqtt.mqtt5.Mqtt5ClientBuilder;
import com.hivemq.client.mqtt.mqtt5.datatypes.Mqtt5UserProperties;
import com.hivemq.client.mqtt.mqtt5.datatypes.Mqtt5UserProperty;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5SubAckException;
import com.hivemq.client.mqtt.mqtt5.message.connect.connack.Mqtt5ConnAck;
import com.hivemq.client.mqtt.mqtt5.message.publish.Mqtt5Publish;
import com.hivemq.client.mqtt.mqtt5.message.subscribe.Mqtt5RetainHandling;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.reactivex.schedulers.Schedulers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to the broker. It is never reopened, and the broker keeps no session for it, so
 * neither end can deliver old messages later.
 */
public final class BrokerConnection implements AutoCloseable {
  /** How a subscription treats retained messages. */
  public enum Retained {
    /** Every message that was published as retained is marked so. */
    MARK_ALL,
    /** Only messages that the broker stored before the subscription are marked as retained. */
    MARK_STORED,
    /** Like {@link #MARK_ALL}, but without the messages that this connection publishes. */
    FROM_OTHERS
  }

  /** The broker drops larger packets. It exceeds the payload limit, so that we can refuse those. */
  private static final int MAX_PACKET = 256 * 1024;

  /**
   * Mosquitto queues messages at QoS 1 and 2 beyond this many unacknowledged ones, and lets QoS 0
   * pass that queue. One more is MQTT's default, which is not sent, and Mosquitto then takes 20.
   */
  private static final int RECEIVE_MAXIMUM = 65_534;

  private static final int ANSWER_TIMEOUT_SECONDS = 20;

  private static final Logger LOG = LoggerFactory.getLogger(BrokerConnection.class);

  private final CompletableFuture<String> lost = new CompletableFuture<>();

  /** Our own, because only ending it closes a socket whose send buffer is full. */
  private final EventLoopGroup loop;

  private final Mqtt5AsyncClient client;
  private final Mqtt5RetainHandling retainHandling;

  /** Subscribing with it shows the QoS that each message was published with. */
  private volatile MqttQos highestQos = MqttQos.EXACTLY_ONCE;

  private volatile boolean opened;
  private volatile boolean unreadable;

  BrokerConnection(Mqtt5ClientBuilder builder, boolean skipRetained) {
    retainHandling = skipRetained ? Mqtt5RetainHandling.DO_NOT_SEND : Mqtt5RetainHandling.SEND;
    loop = new NioEventLoopGroup(1, new DefaultThreadFactory("armature-mqtt-socket", true));
    client =
        builder
            .addDisconnectedListener(context -> lost.complete(noteFailure(context.getCause())))
            .executorConfig()
            .nettyExecutor(loop)
            .applicationScheduler(Schedulers.from(Runnable::run))
            .applyExecutorConfig()
            .buildAsync();
    // RxJava starts threads for its standard schedulers, which nothing here uses.
    Schedulers.shutdown();
  }

  void open(Optional<OutgoingMessage> will, int keepAliveSeconds)
      throws IOException, InterruptedException {
    Mqtt5ConnAck accepted =
        await(
            client
                .connectWith()
                .cleanStart(true)
                .sessionExpiryInterval(0)
                .keepAlive(keepAliveSeconds)
                .willPublish(will.map(BrokerConnection::packet).orElse(null))
                .restrictions()
                .maximumPacketSize(MAX_PACKET)
                .receiveMaximum(RECEIVE_MAXIMUM)
                .applyRestrictions()
                .send());
    highestQos = accepted.getRestrictions().getMaximumQos();
    opened = true;
  }

  /**
   * Passes messages to the receiver, on the thread that reads the socket. Call it before
   * subscribing.
   */
  public void listen(Consumer<IncomingMessage> receiver) {
    client.publishes(
        MqttGlobalPublishFilter.ALL,
        packet -> {
          try {
            receiver.accept(request(packet));
          } catch (RuntimeException e) {
            // Thrown at the library, it would end all delivery and leave the connection open.
            LOG.error("An MQTT message could not be handled", e);
          }
        });
  }

  /** Completes with the cause as soon as the connection has ended. It never fails. */
  public CompletableFuture<String> lost() {
    return lost;
  }

  /** Waits, and returns false as soon as the connection has ended. */
  public boolean staysOpenFor(Duration time) throws InterruptedException {
    try {
      lost.get(time.toMillis(), MILLISECONDS);
      return false;
    } catch (TimeoutException | ExecutionException stillOpen) {
      return true;
    }
  }

  /**
   * Exchanges a packet with the broker. The library has no call for MQTT's own ping, so this
   * unsubscribes from a filter that the connection does not use.
   */
  public void ping(String unusedFilter) throws IOException, InterruptedException {
    // A refusal is an answer too.
    await(client.unsubscribeWith().topicFilter(unusedFilter).send().handle((ack, refusal) -> true));
  }

  /** Returns whether it was ended by a message that breaks the protocol, whose topic is unknown. */
  public boolean metUnreadableMessage() {
    return unreadable;
  }

  public void subscribe(Retained retained, List<String> filters)
      throws IOException, InterruptedException {
    for (String filter : filters) {
      if (!trySubscribe(retained, filter)) {
        throw new IOException("it refused a subscription. Let this login read " + filter);
      }
    }
  }

  /** Subscribes, and returns whether the broker granted it. */
  public boolean trySubscribe(Retained retained, String filter)
      throws IOException, InterruptedException {
    try {
      await(
          client
              .subscribeWith()
              .topicFilter(filter)
              .qos(highestQos)
              .noLocal(retained == Retained.FROM_OTHERS)
              .retainAsPublished(retained != Retained.MARK_STORED)
              .retainHandling(retainHandling)
              .send());
      return true;
    } catch (IOException e) {
      if (e.getCause() instanceof Mqtt5SubAckException) {
        return false;
      }
      throw e;
    }
  }

  /** Publishes at QoS 1. The future completes when the broker has acknowledged it. */
  public CompletableFuture<?> publish(OutgoingMessage message) {
    return client
        .publish(packet(message))
        .thenCompose(
            result ->
                result
                    .getError()
                    .map(CompletableFuture::failedFuture)
                    .orElseGet(() -> CompletableFuture.completedFuture(result)));
  }

  /** Publishes at QoS 1, waits, and returns whether the broker took the message. */
  public boolean tryPublish(OutgoingMessage message) throws IOException, InterruptedException {
    return await(publish(message).handle((result, refusal) -> refusal == null));
  }

  /** Closes the socket without a DISCONNECT packet, so that the broker publishes the will. */
  @Override
  public void close() {
    var unused = loop.shutdownGracefully(100, 1000, MILLISECONDS);
  }

  private static Mqtt5Publish packet(OutgoingMessage message) {
    return Mqtt5Publish.builder()
        .topic(message.topic())
        .qos(MqttQos.AT_LEAST_ONCE)
        .retain(message.retained())
        .payload(message.payload())
        .correlationData(message.correlation().orElse(null))
        .userProperties(
            Mqtt5UserProperties.of(
                message.properties().entrySet().stream()
                    .map(it -> Mqtt5UserProperty.of(it.getKey(), it.getValue()))
                    .toList()))
        .build();
  }

  private static IncomingMessage request(Mqtt5Publish packet) {
    Map<String, String> properties = new HashMap<>();
    packet
        .getUserProperties()
        .asList()
        .forEach(it -> properties.putIfAbsent(it.getName().toString(), it.getValue().toString()));
    return new IncomingMessage(
        packet.getTopic().toString(),
        packet.getPayloadAsBytes(),
        packet.getQos().getCode(),
        packet.isRetain(),
        packet.getMessageExpiryInterval().stream().mapToObj(Duration::ofSeconds).findAny(),
        packet.getResponseTopic().map(Object::toString),
        packet.getCorrelationData().map(BrokerConnection::bytes),
        properties);
  }

  private static byte[] bytes(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.duplicate().get(bytes);
    return bytes;
  }

  /** Waits for a step, or for the connection's end: the library may then never finish the step. */
  private <T> T await(CompletableFuture<T> step) throws IOException, InterruptedException {
    try {
      if (!step.isDone()) {
        CompletableFuture.anyOf(step, lost).get(ANSWER_TIMEOUT_SECONDS, SECONDS);
      }
      if (!step.isDone()) {
        throw new IOException(lost.get());
      }
      return step.get();
    } catch (ExecutionException e) {
      throw new IOException(noteFailure(e), e.getCause());
    } catch (TimeoutException e) {
      throw new IOException("it did not answer within " + ANSWER_TIMEOUT_SECONDS + " s", e);
    }
  }

  /** Returns why it failed. A pending step and the listener both call this, in either order. */
  private String noteFailure(Throwable failure) {
    if (opened && ConnectionFailures.isUnreadableMessage(failure)) {
      unreadable = true;
      return "it passed on a message that breaks the protocol, as one with an empty or wildcard"
          + " response topic does. Mend its publisher, and if it is retained clear it with"
          + " mosquitto_pub -r -n -t TOPIC. The next connection skips retained messages";
    }
    return ConnectionFailures.explain(failure);
  }
}
