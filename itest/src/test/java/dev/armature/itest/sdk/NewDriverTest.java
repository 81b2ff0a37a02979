package dev.armature.itest.sdk;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Checkout;
import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Program;
import dev.armature.itest.Scratch;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class NewDriverTest {
  private static final String KIT_PASSED =
      "Tests run: 15, Failures: 0, Errors: 0, Skipped: 0.*SwitchConformanceTest";

  private static Program newDriver(String type, Path folder) {
    return Distribution.shipped().run("new-driver", type, "--dir", folder.toString());
  }

  /** Its pom names each of the SDK's jars, so it knows of none that was added since. */
  private static void assertPassesWithTheReleasedPom(Project project) throws IOException {
    Path pom = project.folder().resolve("pom.xml");
    String released =
        Files.readString(Checkout.root().resolve("itest/src/test/release/driver-pom.xml"))
            .replace("acme", "switch")
            .replace("Acme", "Switch");
    // While the template has that very pom, the build that has just passed is the proof.
    if (!Files.readString(pom).equals(released)) {
      Files.writeString(pom, released);
      assertThat(project.verify().out()).containsPattern(KIT_PASSED);
    }
  }

  /** The name is a Java keyword, which a package cannot be called. */
  @Test
  void theProjectPassesTheKitAndItsJarWorksInARunningGateway() throws IOException {
    Project project = new Project(Scratch.folder("my driver").resolve("new"));
    assertThat(newDriver("switch", project.folder()).awaitExit()).isZero();

    assertThat(project.verify().out()).containsPattern(KIT_PASSED).doesNotContain("[WARNING]");

    Home home = Home.empty().controller("switch", "bench", "port = sim");
    try (Gateway gateway = Gateway.start(home)) {
      gateway.awaitState("bench", "no-driver");
      home.drop(project.jar("switch-driver"));
      gateway.awaitState("bench", "online");
      gateway
          .api()
          .post("/devices/bench.motor/power", Map.of("value", 0.5, "untilStopped", true))
          .ok();
      gateway.awaitReading(
          "bench.motor",
          reading ->
              reading.path("power").asDouble() == 0.5 && reading.path("amps").asDouble() > 0);
    }
    assertPassesWithTheReleasedPom(project);
  }

  @Test
  void theProjectCarriesTheSdkAndNoTraceOfTheTemplate() throws IOException {
    ProcessBuilder command = Distribution.shipped().command("new-driver", "qik2");
    assertThat(Program.start(command).awaitExit()).isZero();
    Path project = command.directory().toPath().resolve("qik2");

    for (String module : List.of("core.api", "simulator", "sdk")) {
      assertThat(project.resolve("sdk/dev.armature." + module + "-sources.jar")).isNotEmptyFile();
    }
    try (Stream<Path> all = Files.walk(project)) {
      assertThat(all.filter(Files::isRegularFile).filter(file -> !file.toString().endsWith(".jar")))
          .contains(
              project.resolve("README.md"),
              project.resolve("src/main/java/com/example/qik2/Qik2Driver.java"))
          .allSatisfy(
              file ->
                  assertThat(file)
                      .content(StandardCharsets.UTF_8)
                      .doesNotContainIgnoringCase("acme"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "My-Board, lower-case letters and digits",
    "../up, cannot name a type",
    "motormindc, Choose another name"
  })
  void aBadTypeIsRefusedAndNothingIsWritten(String type, String remedy) {
    Path folder = Scratch.folder("refused");

    Program program = newDriver(type, folder);

    assertThat(program.awaitExit()).isOne();
    assertThat(program.err()).contains(remedy).hasLineCount(1);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFolderThatHoldsSomethingIsLeftAlone() throws IOException {
    Path folder = Scratch.folder("taken");
    Path pom = Files.writeString(folder.resolve("pom.xml"), "mine");

    assertThat(newDriver("acme", folder).err()).contains("is not empty", "--dir");
    assertThat(pom).hasContent("mine");
  }
}
