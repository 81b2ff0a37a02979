package dev.armature.runtime;

import static dev.armature.internal.gateway.ControllerState.MISCONFIGURED;
import static dev.armature.internal.gateway.ControllerState.ONLINE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.armature.internal.gateway.DeviceView;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The file "a" has the name "left" and address 1 on the port "toy". */
class ClashTest extends EngineTestBase {
  private static final String A = "armature.toy-a.cfg";
  private static final String B = "armature.toy-b.cfg";

  @BeforeEach
  void connectTheHolder() {
    engine.restore(Set.of());
    connect("a", "motor.name=left");
  }

  private void restartWith(String... files) {
    restart();
    engine.restore(Set.of(files));
  }

  private void assertRefused() {
    assertThat(awaitState("b", MISCONFIGURED)).contains(A + " already");
  }

  @ParameterizedTest
  @ValueSource(strings = {"address=1", "address=2 baud=19200", "port=toy2 motor.name=left"})
  void theHolderKeepsItThroughATypoAMissingDriverAndARestart(String clashing) {
    String[] settings = clashing.split(" ");
    configure("b", settings);
    assertRefused();

    configure("a", "motor.name=left", "adress=1");
    configure("b", settings);
    assertRefused();

    engine.removeDriver(driver);
    engine.addDriver(driver, "1.0.0");
    assertRefused();

    restartWith(A, B);
    configure("b", settings);
    assertRefused();
    connect("a", "motor.name=left");
  }

  @Test
  void anotherProtocolStaysOffThePortWhileTheHoldersDriverIsAway() {
    engine.addDriver(new ToyDriver("other"), "1.0.0");
    engine.removeDriver(driver);

    engine.configure("other", "b", Map.of("port", "toy", "address", "2"));

    assertThat(awaitState("b", MISCONFIGURED)).contains(A, "one protocol");
  }

  @Test
  void removingAFileThatIsNotOpenFreesWhatItHad() {
    configure("a", "adress=1");
    configure("b", "motor.name=left");
    assertRefused();

    engine.remove("toy", "a");

    awaitState("b", ONLINE);
  }

  @Test
  void aFileThatWentWhileTheGatewayWasDownHasNothing() {
    restartWith(B);
    configure("b", "motor.name=left");
    assertThat(gateway.controller("b").devices()).contains("left");
  }

  @Test
  void twoFilesCanSwapNamesAndAddressesAndChangeTheirSpeed() {
    connect("b", "address=2", "motor.name=right");

    configure("a", "address=2", "motor.name=right");
    configure("b", "address=1", "motor.name=left");
    awaitState("a", ONLINE);
    awaitState("b", ONLINE);

    restartWith(A, B);
    configure("a", "address=2", "motor.name=right", "baud=19200");
    configure("b", "address=1", "motor.name=left", "baud=19200");
    await()
        .untilAsserted(
            () -> assertThat(gateway.devices()).map(DeviceView::id).contains("left", "right"));
  }

  private Optional<String> clash(String name, Map<String, String> settings) {
    return engine.clash("toy", name, gateway.check("toy", name, settings));
  }

  @Test
  void aSaveMayChangeTheSpeedOfASharedPortButNotJoinItAtAnother() {
    connect("b", "address=2");
    assertThat(clash("a", Map.of("port", "toy", "baud", "19200"))).isEmpty();
    assertThat(clash("a", Map.of("port", "toy", "address", "2"))).isPresent();
    assertThat(clash("c", Map.of("port", "toy", "address", "3", "baud", "19200"))).isPresent();
  }

  @Test
  void aDamagedRecordKeepsNoControllerFromOpening() throws IOException {
    restart();
    Files.writeString(
        state.resolve("names.properties"), "format=1\n1.name=a\n1.place.links=NONSENSE");
    assertThat(engine.restore(Set.of(A))).isEmpty();
    connect("a");
  }
}
