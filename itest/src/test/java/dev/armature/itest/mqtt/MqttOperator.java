package dev.armature.itest.mqtt;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.armature.itest.Program;
import dev.armature.itest.Wait;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Someone who uses mosquitto_pub, and watches the whole broker with mosquitto_sub. */
public final class MqttOperator implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final int port;
  private final Program watcher;

  public record Heard(
      String topic, boolean retained, String correlation, String properties, String text) {
    public JsonNode json() {
      try {
        return JSON.readTree(text);
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }

    String code() {
      return json().path("code").asText();
    }

    Heard ok() {
      if (!properties.equals("status:200")) {
        throw new AssertionError("Expected success, but got " + this);
      }
      return this;
    }
  }

  public MqttOperator(Mosquitto broker) {
    port = broker.port();
    watcher =
        Program.start(
            command(
                "mosquitto_sub",
                List.of("-t", "#", "--retain-as-published", "-F", "%t|%r|%D|%P|%p")));
    sync();
    // That one may have come amid the other retained messages. This one comes after them all.
    sync();
  }

  /** Returns once the watcher has heard all that the broker passed on before now. */
  void sync() {
    String topic = "sync/" + UUID.randomUUID();
    publish(topic, "x", "-r");
    await(topic, heard -> true);
  }

  /** Returns mosquitto_pub's arguments for a user property. */
  public static String[] property(String name, Object value) {
    return new String[] {"-D", "publish", "user-property", name, value.toString()};
  }

  static String[] join(String[]... parts) {
    return Stream.of(parts).flatMap(Stream::of).toArray(String[]::new);
  }

  /** Returns once the broker has the message. A payload that begins with @ names a file. */
  public void publish(String topic, String payload, String... options) {
    List<String> arguments = new ArrayList<>(List.of("-q", "1", "-t", topic));
    arguments.addAll(
        payload.startsWith("@") ? List.of("-f", payload.substring(1)) : List.of("-m", payload));
    arguments.addAll(List.of(options));
    Program.succeed(command("mosquitto_pub", arguments));
  }

  /** Publishes with a response topic, and returns the reply. */
  public Heard ask(String topic, String payload, String... options) {
    String replies = "replies/" + UUID.randomUUID();
    publish(
        topic, payload, join(options, new String[] {"-D", "publish", "response-topic", replies}));
    return await(replies, heard -> true);
  }

  /** Returns everything that was heard, in order. */
  public List<Heard> heard() {
    String out = watcher.out();
    return out.substring(0, out.lastIndexOf('\n') + 1)
        .lines()
        .map(line -> line.split("\\|", 5))
        .map(part -> new Heard(part[0], part[1].equals("1"), part[2], part[3], part[4]))
        .toList();
  }

  List<Heard> heard(String topic) {
    return heard().stream().filter(each -> each.topic().equals(topic)).toList();
  }

  /** Returns what the broker now retains, by topic. */
  Map<String, Heard> retained() {
    Map<String, Heard> all = new LinkedHashMap<>();
    heard().stream().filter(Heard::retained).forEach(each -> all.put(each.topic(), each));
    all.values().removeIf(each -> each.text().isEmpty());
    return all;
  }

  /** Waits until the newest message of a topic passes a test. */
  public Heard await(String topic, Predicate<Heard> test) {
    return Wait.patiently()
        .alias(topic)
        .until(
            () -> heard(topic).stream().reduce((older, newer) -> newer).filter(test),
            Optional::isPresent)
        .orElseThrow();
  }

  public void awaitStatus(String gateway, String status) {
    await("armature/" + gateway + "/status", heard -> heard.text().equals(status));
  }

  private String[] command(String program, List<String> arguments) {
    return join(
        new String[] {program, "-V", "5", "-h", "127.0.0.1", "-p", Integer.toString(port)},
        arguments.toArray(String[]::new));
  }

  @Override
  public void close() {
    // It does not always leave its loop for SIGTERM while the broker is away.
    watcher.signal("KILL");
    watcher.awaitExit();
  }
}
