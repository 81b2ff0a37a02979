package dev.armature.deploy.controllers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.armature.api.driver.Parameter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SettingsSpellingTest {
  private final SettingsSpelling spelling =
      new SettingsSpelling(
          List.of(
              Parameter.text("port", ""),
              Parameter.integer("address", "").orElse(1L),
              Parameter.choice("estop", "", List.of("release", "hold")).orElse("release"),
              Parameter.bool("invert", "").orElse(false),
              Parameter.bool("rs485", "").optional(),
              Parameter.number("maxPower", "").orElse(1.0)));

  @Test
  void aKeyIsSpelledAsTheDriverSpellsIt() {
    assertThat(spelling.key("MAXPOWER")).isEqualTo("maxPower");
    assertThat(spelling.key("Colour")).isEqualTo("Colour");
  }

  @Test
  void aFormsDefaultsAreKeptOnlyWhereTheFileHasTheKey() {
    Map<String, String> form =
        Map.of(
            "port",
            "sim",
            "address",
            "1",
            "estop",
            "release",
            "invert",
            "true",
            "rs485",
            "false",
            "maxPower",
            "1.0");
    assertThat(spelling.chosen(form, Map.of("Address", "2")))
        .containsExactly(
            entry("port", "sim"),
            entry("address", "1"),
            entry("invert", "true"),
            entry("rs485", "false"));
  }

  @Test
  void aValueThatMeansTheSameKeepsTheFilesSpelling() {
    Map<String, String> file =
        Map.of("ADDRESS", "0x0C", "maxpower", "0,5", "port", "a", "estop", "");
    assertThat(spelling.merged(Map.of("address", "12", "maxPower", "0.6", "port", ""), file))
        .containsOnly(entry("address", "0x0C"), entry("maxPower", "0.6"), entry("estop", ""));
  }
}
