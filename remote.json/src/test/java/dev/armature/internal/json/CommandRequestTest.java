package dev.armature.internal.json;

import static dev.armature.internal.json.JsonTest.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.armature.api.DeviceException;
import dev.armature.internal.gateway.Action;
import dev.armature.internal.gateway.Command;
import dev.armature.internal.gateway.Lifetime;
import dev.armature.internal.gateway.Verb;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandRequestTest {
  private static CommandRequest order(String verb, String body) {
    return CommandRequest.read("left", CommandRequest.verb(verb), read(body));
  }

  private static Action action(String verb, String body) {
    return order(verb, body).command().action();
  }

  @Test
  void eachVerbBecomesItsAction() {
    assertThat(action("power", "{\"value\": -1}")).isEqualTo(Action.power(-1));
    assertThat(action("speed", "{\"rpm\": 60}")).isEqualTo(Action.rpm(60));
    assertThat(action("speed", "{\"rate\": -5}")).isEqualTo(Action.run(-5));
    assertThat(action("move", "{\"steps\": 2e2, \"rate\": 50}"))
        .isEqualTo(Action.moveBy(200, OptionalDouble.of(50)));
    assertThat(action("move-to", "{\"position\": -3}"))
        .isEqualTo(Action.moveTo(-3, OptionalDouble.empty()));
    assertThat(action("position", "{\"value\": 0.25}")).isEqualTo(Action.position(0.25));
    assertThat(action("position", "{\"degrees\": 90}")).isEqualTo(Action.degrees(90));
    assertThat(action("reset", "")).isEqualTo(Action.reset(0));
    assertThat(action("keepalive", "")).isEqualTo(Action.KEEP_ALIVE);
    assertThat(action("home", "")).isEqualTo(Action.HOME);
    assertThat(action("clear-fault", "{}")).isEqualTo(Action.CLEAR_FAULT);
  }

  @Test
  void motionTimesOutUnlessItOptsOut() {
    assertThat(order("power", "{\"value\": 1, \"untilStopped\": false}").command().lifetime())
        .isEqualTo(Lifetime.Fixed.DEFAULT);
    assertThat(order("power", "{\"value\": 1, \"timeoutMs\": 300}").command().lifetime())
        .isEqualTo(new Lifetime.Timeout(Duration.ofMillis(300)));
    assertThat(order("power", "{\"value\": 1, \"untilStopped\": true}").command().lifetime())
        .isEqualTo(Lifetime.Fixed.UNTIL_STOPPED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          power | {}                              | "value" is missing. Give it as a number.
          power | {"valeu": 1}                    | no field "valeu". This takes value, timeoutMs
          power | {"value": "0.5"}                | "value" is the text "0.5". Give it as a number.
          power | 0.5                             | Found 0.5 where an object belongs.
          power | {"value": 1, "timeoutMs": 0}    | from 1 to 3600000
          power | {"value": 1, "untilStopped": 1} | true or false
          home  | {"timeoutMs": 5, "untilStopped": true} | contradict
          speed | {"rpm": 1, "rate": 1}           | exactly one of "rpm" and "rate"
          move  | {"steps": 1.5}                  | a whole number
          move  | {"steps": 99999999999999999999} | a whole number
          spin  | {}                              | There is no verb "spin". Use one of power,
          """)
  void refusalsNameTheCauseAndTheRemedy(String verb, String body, String message) {
    assertThatThrownBy(() -> order(verb, body))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aBatchSaysWhichCommandIsWrongAndItsStopsAreStillFound() {
    Object batch =
        read(
            """
            [{"device": "left", "verb": "stop", "value": "stray"}, 7,
             {"device": "right", "verb": "release"}]
            """);

    assertThatThrownBy(() -> CommandRequest.readAll(batch))
        .hasMessageStartingWith("Command 2: Found 7");
    assertThat(CommandRequest.stopsAmong(batch))
        .extracting(CommandRequest::command)
        .containsExactly(new Command("left", Action.STOP), new Command("right", Action.RELEASE));
  }

  @Test
  void aBatchHasAtMost64Commands() {
    Object stop = Map.of("device", "left", "verb", "stop");

    assertThat(CommandRequest.readAll(Collections.nCopies(64, stop))).hasSize(64);
    assertThatThrownBy(() -> CommandRequest.readAll(Collections.nCopies(65, stop)))
        .hasMessageContaining("at most 64");
  }

  @Provide
  Arbitrary<Map<String, Object>> bodies() {
    return Arbitraries.maps(
            Arbitraries.of(
                "value", "rpm", "rate", "steps", "position", "wait", "timeoutMs", "untilStopped"),
            Arbitraries.<Object>oneOf(
                Arbitraries.longs(),
                Arbitraries.doubles(),
                Arbitraries.of(true, false, "text", List.of(), Map.of())))
        .ofMaxSize(3);
  }

  @Property
  void anyFieldsGiveAnOrderOrAnInvalidAndNeverRefuseAStop(
      @ForAll Verb verb, @ForAll("bodies") Map<String, Object> body) {
    Throwable thrown = catchThrowable(() -> CommandRequest.read("left", verb, body));

    if (thrown == null) {
      assertThat(verb.stops() || CommandRequest.fields(verb).containsAll(body.keySet())).isTrue();
    } else {
      assertThat(verb.stops()).isFalse();
      assertThat(Problem.of(thrown).status()).isEqualTo(400);
    }
  }

  @Property(tries = 300)
  void noStepIsLostToRounding(@ForAll long steps) {
    assertThat(action("move", "{\"steps\": " + steps + "}"))
        .isEqualTo(Action.moveBy(steps, OptionalDouble.empty()));
  }

  private static Object batch(String text) {
    return CommandRequest.parseAll(text.replace('\'', '"').getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'device': 'right', 'verb': 'power', 'value': null}",
        "{'device': 'right', 'verb': 'power', 'value': 1, 'value': 0}",
        "{'device': 'right', 'verb': 'power', 'value': 1e999}",
        "{'device': 'right', 'verb': 'power', 'verb': 'release'}",
        "{'value': [[[[[[[[[{'device': 'right', 'verb': 'home'}]]]]]]]]]}",
        "{'device': 'right', 'verb': 'power', 'value': 0,5}",
        "{'device': 'right', 'verb': 'power', 'value': '0.5}",
        "{'device': 'right', 'verb': 'power'",
        "{'device': 'right', 'verb': 'power'}}",
        "{'device': 'right', 'note': 'verb: release }', 'value': null}",
        "null"
      })
  void aBatchWithAnUnreadableItemIsRefusedAndKeepsItsStops(String item) {
    Object batch = batch("[" + item + ", {'device': 'left', 'verb': 'stop', 'note': null}]");

    assertThatThrownBy(() -> CommandRequest.readAll(batch)).isInstanceOf(DeviceException.class);
    assertThat(CommandRequest.stopsAmong(batch)).containsExactly(order("stop", ""));
  }

  @Property
  void aBatchThatIsCutShortKeepsTheStopsThatAreWhole(
      @ForAll @IntRange(min = 1, max = 56) int length) {
    String whole = "[{'device': 'left', 'verb': 'stop'}, {'value': [null, 1]}]";
    Object batch = batch(whole.substring(0, length));

    assertThatThrownBy(() -> CommandRequest.readAll(batch)).isInstanceOf(DeviceException.class);
    assertThat(CommandRequest.stopsAmong(batch))
        .isEqualTo(length >= whole.indexOf('}') ? List.of(order("stop", "")) : List.of());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{device: left, verb: stop},]",
        "[{'device': 'left' 'verb': 'stop'}]",
        "'device': 'left', 'verb': 'stop'",
        "{'commands': [{'Device': 'left', 'VERB': 'Stop'}]}",
        "[{'device': 'left', 'verb': 'power', 'verb': 'stop'}]",
        "[{'device': 'left', 'note': {'a': '}'}, 'verb': 'stop', 'b': null}]",
        "[{'device': 'left', 'verb': 'stop'}, {'verb': 'release', 'device': 'left"
      })
  void aStopIsFoundHoweverItsBatchIsWritten(String text) {
    assertThat(CommandRequest.stopsAmong(batch(text))).containsExactly(order("stop", ""));
  }

  @Property(tries = 300)
  void noTextBeforeOrAfterAStopHidesIt(
      @ForAll @Chars({'{', '}', '[', '"', ':', ',', '\\', ' ', 'a'}) String junk) {
    assertThat(CommandRequest.stopsAmong(batch(junk + "{'device': 'left', 'verb': 'stop'}" + junk)))
        .containsExactly(order("stop", ""));
  }
}
