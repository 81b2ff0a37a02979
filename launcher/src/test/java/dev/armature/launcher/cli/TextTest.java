package dev.armature.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.jr.ob.JSON;
import dev.armature.launcher.cli.output.Printer;
import dev.armature.launcher.client.ApiClient;
import dev.armature.launcher.client.Failure;
import dev.armature.launcher.client.JsonValue;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.TypeConversionException;

/** What is typed, and what is printed. */
class TextTest {
  @Property(tries = 200)
  void noTextCanDriveTheTerminal(
      @ForAll @CharRange(from = 0, to = 0xFF) @Chars(0x202E) String text) {
    StringWriter screen = new StringWriter();
    Printer out = new Printer(new PrintWriter(screen), new PrintWriter(screen), false);
    out.result(JsonValue.ABSENT, text);
    out.note(text);
    assertThat(screen.toString().lines())
        .hasSize(2)
        .noneMatch(line -> line.matches("(?s).*[\\p{Cc}\\p{Cf}].*"));
  }

  @Property(tries = 200)
  void jsonIsSafeToShowAndKeepsItsText(@ForAll @CharRange(from = 0, to = 0xFF) String text)
      throws IOException {
    StringWriter screen = new StringWriter();
    new Printer(new PrintWriter(screen), new PrintWriter(screen), true)
        .result(JsonValue.object().with("text", text), "");
    assertThat(screen.toString().strip()).doesNotContainPattern("\\p{Cc}");
    assertThat(JSON.std.mapFrom(screen.toString())).containsEntry("text", text);
  }

  @Property(tries = 200)
  void aNameStaysOneSegmentOfAPath(
      @ForAll @Chars({'a', '?', '#', ' ', '+', ';', 'é'}) String tail) {
    URI uri = URI.create(ApiClient.path("/devices/%s/stop", "a" + tail));
    assertThat(uri.getPath()).isEqualTo("/devices/a" + tail + "/stop");
  }

  @Test
  void aNameCannotReachAnotherRoute() {
    for (String name : List.of("", "..", "../estop", "%2e%2e")) {
      assertThatThrownBy(() -> ApiClient.path("/tokens/%s", name)).isInstanceOf(Failure.class);
    }
  }

  @Property(tries = 100)
  void aTimeIsTheSameInEachUnit(@ForAll @IntRange(min = 1, max = 999) int seconds) {
    TypedValues.Time time = new TypedValues.Time();
    assertThat(List.of(time.convert(seconds + "s"), time.convert(seconds + "000ms")))
        .containsOnly(Duration.ofSeconds(seconds));
    assertThat(time.convert(seconds + ".5m")).isEqualTo(Duration.ofSeconds(seconds * 60L + 30));
  }

  @Test
  void aTimeNeedsAUnitAndALength() {
    for (String word : List.of("500", "0s", "-1s", "s", "1e3s", "")) {
      assertThatThrownBy(() -> new TypedValues.Time().convert(word))
          .isInstanceOf(TypeConversionException.class);
    }
  }

  @Test
  void anArgumentEndsItsNameAtTheFirstEqualsSign() {
    assertThat(TypedValues.arguments(List.of("a=-1", "b=x=y")).json())
        .isEqualTo("{\"a\":\"-1\",\"b\":\"x=y\"}");
    assertThatThrownBy(() -> TypedValues.arguments(List.of("a")))
        .hasMessageContaining("NAME=VALUE");
    assertThatThrownBy(() -> TypedValues.arguments(List.of("a=1", "a=2")))
        .hasMessageContaining("twice");
  }
}
