package dev.armature.itest.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.deploy.faulty.FaultyDriver;
import dev.armature.itest.deploy.unruly.Unruly;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A jar that is refused changes nothing. */
@Tag("slow")
class ReplacementTest {
  private static final Path SHIPPED = Distribution.shipped().driver("motormindc");
  private static final String BUNDLE = "dev.armature.driver.motormindc";
  private static final byte[] VERSION_2 = TestBundle.withVersion(SHIPPED, "2.0.0");

  private static Bench bench;

  @BeforeAll
  static void start() throws IOException {
    bench = new Bench(Distribution.shipped());
    bench.writeRover("deadBand = 3");
    bench.awaitEarlierEdits();
    bench.upload("driver.jar", VERSION_2).ok();
  }

  @AfterAll
  static void stop() {
    bench.close();
  }

  @BeforeEach
  void runTheMotor() {
    bench.runMotor();
  }

  private static byte[] faulty(String where) {
    return TestBundle.ofPackage(FaultyDriver.class)
        .with("Bundle-SymbolicName", BUNDLE)
        .with("Bundle-Version", "9.0.0")
        .with("Fails", where)
        .build();
  }

  private static byte[] vendor(String name, String version) {
    return TestBundle.withHeaders(
        SHIPPED,
        headers -> {
          headers.putValue("Bundle-SymbolicName", name);
          headers.putValue("Bundle-Version", version);
        });
  }

  private static void awaitServing(Gateway gateway, String version) {
    gateway.await(
        "/controllers/rover", json -> json.path("driverVersion").asText().equals(version));
  }

  @ParameterizedTest
  @CsvSource({
    "open, com/acme/Frames",
    "renamed setting, deadBand",
    "required setting, licence",
    "renamed channel, motor1",
    "renamed type, no driver for the type motormindc"
  })
  void aDriverThatCannotOpenTheRunningControllerChangesNothing(String where, String why) {
    assertThat(bench.upload("driver.jar", faulty(where)).body())
        .containsIgnoringCase(why)
        .contains("It cannot open rover.");

    assertThat(bench.motorRuns()).isTrue();
    assertThat(bench.home.data().resolve("last-good/driver.jar")).hasBinaryContent(VERSION_2);
  }

  @Test
  void anApplicationThatWasStoppedStaysSo() {
    TestBundle application =
        TestBundle.ofPackage(Unruly.class).with("Bundle-SymbolicName", "mapper");
    bench.upload("mapper.jar", application.with("Does", "nothing").build()).ok();
    bench.onConsole("stop", "mapper");

    byte[] broken = application.with("Does", "throw").build();
    assertThat(bench.upload("mapper.jar", broken).body()).contains("no map of the room");
    assertThat(mapperOnConsole()).contains("Resolved");
    bench.onConsole("stop", "dev.armature.core.deploy");
    bench.onConsole("start", "dev.armature.core.deploy");
    Wait.patiently().until(() -> bench.gateway.api().get("/rejections").status() == 200);

    assertThat(mapperOnConsole()).contains("Resolved");
    assertThat(bench.motorRuns()).isTrue();
  }

  private static String mapperOnConsole() {
    return bench
        .gateway
        .http()
        .get("/system/console/bundles/mapper.json")
        .ok()
        .json()
        .at("/data/0/state")
        .asText();
  }

  @Test
  void aJarOfHalfAMillionFilesIsRefused() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(bytes))) {
      for (int i = 0; i < 500_000; i++) {
        ZipEntry empty = new ZipEntry("com/acme/" + i);
        empty.setMethod(ZipEntry.STORED);
        empty.setSize(0);
        empty.setCrc(0);
        zip.putNextEntry(empty);
      }
    }
    bench.home.drop("huge.jar", bytes.toByteArray());

    bench.awaitRejection("huge.jar", "too many files: the limit is 65,535");
    bench.removeRejected("huge.jar");
    assertThat(bench.motorRuns()).isTrue();
  }

  @Test
  void anotherVendorsDriverLeavesARunningControllerAlone() {
    bench.home.drop("acme.jar", vendor("com.acme", "7.0.0"));
    bench.awaitRejection("acme.jar", "serves the type motormindc: " + BUNDLE + " 2.0.0");
    bench.removeRejected("acme.jar");
    assertThat(bench.motorRuns()).isTrue();
  }

  @Test
  void theConsolesBundlesPageIsNoWayAround() throws IOException {
    ByteArrayOutputStream form = new ByteArrayOutputStream();
    String part = "--edge\r\nContent-Disposition: form-data; name=";
    form.write(
        (part + "action\r\n\r\ninstall\r\n" + part + "bundlestart\r\n\r\nstart\r\n")
            .getBytes(UTF_8));
    form.write((part + "bundlefile; filename=other.jar\r\n\r\n").getBytes(UTF_8));
    form.write(vendor("com.other", "8.0.0"));
    form.write("\r\n--edge--\r\n".getBytes(UTF_8));
    Http http = bench.gateway.http();
    http.send(
        http.request("/system/console/bundles")
            .header("Content-Type", "multipart/form-data; boundary=edge")
            .POST(BodyPublishers.ofByteArray(form.toByteArray())));

    bench.gateway.await(
        "/rejections", json -> json.toString().contains("com.other 8.0.0 is not used"));
    assertThat(bench.motorRuns()).isTrue();
    bench.onConsole("uninstall", "com.other");
  }

  @Test
  void whatWasRefusedDoesNotTakeOverAtARestartButOnceTheOtherIsRemoved() {
    Distribution bare = Distribution.withoutDrivers();
    Home home = Home.withRover().drop("ours.jar", VERSION_2);
    Gateway.start(bare, home).close();

    home.drop("acme.jar", vendor("com.acme", "7.0.0")).drop("next.jar", faulty("required setting"));
    try (Gateway gateway = Gateway.start(bare, home)) {
      gateway.await("/rejections", json -> json.size() == 2);
      assertThat(gateway.awaitState("rover", "online").path("driverVersion").asText())
          .isEqualTo("2.0.0");
      assertThat(home.data().resolve("last-good").toFile().list()).containsExactly("ours.jar");

      home.remove("ours.jar");
      awaitServing(gateway, "7.0.0");
    }
  }
}
