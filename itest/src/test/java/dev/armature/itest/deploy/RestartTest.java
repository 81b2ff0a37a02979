package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.deploy.app.Announcer;
import dev.armature.itest.deploy.library.Greeting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.jar.Attributes;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class RestartTest {
  private static final Path SHIPPED = Distribution.shipped().driver("motormindc");

  private static byte[] cutShort(byte[] jar) {
    return Arrays.copyOf(jar, jar.length / 2);
  }

  @Test
  void aDriverAndALibraryOutlastABrokenCopyButAnApplicationAndARemovedJarDoNot() {
    byte[] driver = TestBundle.withVersion(SHIPPED, "2.0.0");
    byte[] library =
        TestBundle.ofPackage(Greeting.class)
            .with("Export-Package", Greeting.class.getPackageName())
            .build();
    byte[] application = TestBundle.ofPackage(Announcer.class).build();
    Home home =
        Home.empty()
            .controller("motormindc", "rover", "port = sim")
            .drop("driver.jar", driver)
            .drop("removed.jar", TestBundle.withVersion(SHIPPED, "3.0.0"))
            .drop("library.jar", library)
            .drop("app.jar", application);
    try (Gateway gateway = Gateway.start(home)) {
      gateway.program().awaitOutput("1 running");
    }

    home.drop("driver.jar", cutShort(driver))
        .drop("library.jar", cutShort(library))
        .drop("app.jar", cutShort(application))
        .remove("removed.jar");
    try (Gateway gateway = Gateway.start(home)) {
      assertThat(gateway.awaitState("rover", "online").path("driverVersion").asText())
          .isEqualTo("2.0.0");
      assertThat(gateway.api().get("/rejections").ok().json())
          .map(each -> each.path("file").asText() + ": " + each.path("message").asText())
          .allMatch(line -> line.contains("It is not a whole jar"))
          .satisfiesExactly(
              line -> assertThat(line).startsWith("app.jar").doesNotContain("earlier copy"),
              line -> assertThat(line).startsWith("driver.jar").endsWith("2.0.0, goes on."),
              line -> assertThat(line).startsWith("library.jar").endsWith("1.0.0, goes on."));
      assertThat(gateway.program().out()).doesNotContain("1 running");

      home.remove("driver.jar");
      Path kept = home.data().resolve("last-good");
      Wait.patiently()
          .untilAsserted(() -> assertThat(kept.toFile().list()).containsExactly("library.jar"));
    }
  }

  @Test
  void aBuildThatLostItsDriverDoesNotPassForALibraryAfterARestart() {
    byte[] driver = TestBundle.withHeaders(SHIPPED, RestartTest::makeForeign);
    Home home =
        Home.empty().controller("motormindc", "rover", "port = sim").drop("acme.jar", driver);
    Gateway.start(home).close();

    home.drop(
        "acme.jar",
        TestBundle.withHeaders(
            SHIPPED,
            headers -> {
              makeForeign(headers);
              headers.putValue("Service-Component", "");
            }));

    try (Gateway gateway = Gateway.start(home)) {
      assertThat(gateway.awaitState("rover", "online").path("driverVersion").asText())
          .isEqualTo("2.0.0");
      assertThat(gateway.api().get("/rejections").ok().json().path(0).path("message").asText())
          .contains("offers no driver");
    }
  }

  @Test
  void aDriverThatCannotOpenItsControllerDoesNotTakeOverAtARestart() {
    byte[] driver = TestBundle.withVersion(SHIPPED, "2.0.0");
    Home home =
        Home.empty().controller("motormindc", "rover", "port = sim").drop("driver.jar", driver);
    Path kept = home.data().resolve("last-good/driver.jar");
    Gateway.start(Distribution.withoutDrivers(), home).close();

    home.drop("driver.jar", DriverJarTest.faulty("open"));
    try (Gateway gateway = Gateway.start(Distribution.withoutDrivers(), home)) {
      assertThat(gateway.awaitState("rover", "online").path("driverVersion").asText())
          .isEqualTo("2.0.0");
      assertThat(gateway.api().get("/rejections").ok().json().path(0).path("message").asText())
          .contains("It cannot open rover.", "com/acme/Frames")
          .endsWith("2.0.0, goes on.");
      assertThat(kept).hasBinaryContent(driver);
    }

    byte[] mended = TestBundle.withVersion(SHIPPED, "10.0.0");
    home.drop("driver.jar", mended);
    try (Gateway gateway = Gateway.start(Distribution.withoutDrivers(), home)) {
      assertThat(gateway.awaitState("rover", "online").path("driverVersion").asText())
          .isEqualTo("10.0.0");
      assertThat(kept).hasBinaryContent(mended);
    }
  }

  @Test
  void controllersOutlastCoreDeployAndComeBackWithCoreRuntime() throws IOException {
    try (Bench bench = new Bench(Distribution.shipped())) {
      bench.home.controller("motormindc", "gone", "port = sim");
      bench.gateway.awaitState("gone", "online");
      bench.runMotor();

      bench.onConsole("stop", "dev.armature.core.deploy");
      assertThat(bench.motorRuns()).isTrue();
      bench.home.remove("armature.motormindc-gone.cfg");
      bench.onConsole("start", "dev.armature.core.deploy");
      Wait.patiently().until(() -> bench.gateway.api().get("/controllers/gone").status() == 404);
      bench.runMotor();

      bench.onConsole("update", "dev.armature.core.runtime");
      Wait.patiently().until(() -> !bench.motorRuns());
      Wait.patiently().ignoreExceptions().untilAsserted(bench::runMotor);
    }
  }

  /** No shipped jar then tells that a bundle of this name is a driver. */
  private static void makeForeign(Attributes headers) {
    headers.putValue("Bundle-SymbolicName", "com.example.acme");
    headers.putValue("Bundle-Version", "2.0.0");
  }
}
