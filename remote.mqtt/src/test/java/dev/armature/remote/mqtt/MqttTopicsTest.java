package dev.armature.remote.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import com.hivemq.client.mqtt.datatypes.MqttTopic;
import com.hivemq.client.mqtt.datatypes.MqttTopicFilter;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class MqttTopicsTest {
  private final MqttTopics topics = new MqttTopics("site/hall", "one");

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> awkward =
        Arbitraries.of("/", "+", "#", "%", "%2F", "_", "__", "$", "\0", " ", "é", "𝒳", "\uFFFF");
    return Arbitraries.oneOf(awkward, Arbitraries.strings().ofMaxLength(3))
        .list()
        .ofMaxSize(5)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<String> paths() {
    return Arbitraries.oneOf(
            Arbitraries.of("devices", "controllers", "operations", "estop", "reset", "batch", "%"),
            texts())
        .list()
        .ofMaxSize(5)
        .map(levels -> String.join("/", levels));
  }

  @Example
  void eachCommandHasItsTopic() {
    String root = "site/hall/one/command/";
    assertThat(topics.target("site/hall/estop")).contains(CommandTarget.Fixed.TRIP);
    assertThat(topics.target(root + "estop")).contains(CommandTarget.Fixed.TRIP);
    assertThat(topics.target(root + "estop/reset")).contains(CommandTarget.Fixed.RESET);
    assertThat(topics.target(root + "batch")).contains(CommandTarget.Fixed.BATCH);
    assertThat(topics.target(root + "devices/rover.motor1/move-to"))
        .contains(new CommandTarget.Device("rover.motor1", "move-to"));
    assertThat(topics.target(root + "controllers/rig/operations/read-adc"))
        .contains(new CommandTarget.Operation("rig", "read-adc"));
    assertThat(topics.target(root + "devices/left/power/")).isEmpty();
    assertThat(topics.target("site/hall/estop/reset")).isEmpty();
  }

  @Property
  void anyTextStaysOneLevelAndIsReadBack(@ForAll("texts") String id, @ForAll("texts") String verb) {
    String topic = topics.command(id, verb);

    assertThat(MqttTopic.of(topic).getLevels()).hasSize(7);
    assertThat(topics.target(topic)).contains(new CommandTarget.Device(id, verb));
  }

  @Property
  void anyCommandTopicIsReadOrRefusedAndNoReplyMayGoThere(@ForAll("paths") String path) {
    String topic = "site/hall/one/command/" + path;
    Optional<CommandTarget> target = topics.target(topic);

    assertThat(topics.isCommand(topic)).isTrue();
    assertThat(new MqttTopics("site/hall", "two").isReserved(topic)).isTrue();
    assertThat(target.equals(Optional.of(CommandTarget.Fixed.RESET)))
        .isEqualTo(path.equals("estop/reset"));
  }

  @Property
  void anotherGatewaysTopicsAreNotCommands(
      @ForAll("texts") String suffix, @ForAll("paths") String path) {
    Assume.that(!suffix.isEmpty());
    String topic = "site/hall/one" + suffix + "/command/" + path;

    assertThat(topics.isCommand(topic)).isFalse();
    assertThat(topics.target(topic)).isEmpty();
  }

  @Example
  void repliesMayGoAnywhereElse() {
    assertThat(topics.isReserved("site/hall/one/replies/7")).isFalse();
    assertThat(topics.isReserved("plc/replies")).isFalse();
    assertThat(topics.isReserved("site/hall/two/status")).isTrue();
    assertThat(topics.isReserved("$CONTROL/anything")).isTrue();
  }

  @Property
  void homeAssistantsIdsAreLegalAndDistinct(@ForAll("texts") String a, @ForAll("texts") String b) {
    assertThat(HomeAssistantDiscovery.id(a)).matches("[A-Za-z0-9_-]*").doesNotContain("__");
    assertThat(HomeAssistantDiscovery.id(a).equals(HomeAssistantDiscovery.id(b)))
        .isEqualTo(a.equals(b));
  }

  @Property
  void aTopicIsPairedOnlyIfTheConnectionForStopsGetsIt(
      @ForAll("paths") String path, @ForAll boolean stop) {
    String topic = "site/hall/one/command/" + path + (stop ? "/stop" : "");
    Assume.that(!topic.matches("(?s).*[+#\\p{C}].*"));

    assertThat(topics.stopFilter(topic).stream())
        .containsExactlyElementsOf(
            topics.stops().stream()
                .filter(filter -> MqttTopicFilter.of(filter).matches(MqttTopic.of(topic)))
                .toList());
  }
}
