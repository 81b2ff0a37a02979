package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.armature.itest.Distribution;
import dev.armature.itest.Http;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.deploy.faulty.FaultyDriver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Drivers come and go in a gateway that has none of its own. Each test begins with version 2. */
@Tag("slow")
class DriverJarTest {
  private static final Path SHIPPED = Distribution.shipped().driver("motormindc");
  private static final String JAR = "driver.jar";
  private static final byte[] VERSION_2 = version("2.0.0");

  private static Bench bench;

  @BeforeAll
  static void startWithNoDriver() throws IOException {
    bench = new Bench(Distribution.withoutDrivers());
    assertThat(bench.gateway.api().get("/controllers/rover").json().path("state").asText())
        .isEqualTo("no-driver");
  }

  @AfterAll
  static void stop() {
    bench.close();
  }

  @BeforeEach
  void dropInTheDriver() {
    bench.home.drop(JAR, VERSION_2);
    Wait.patiently().until(() -> bench.rejection(JAR).isEmpty());
    awaitServing("2.0.0");
    bench.runMotor();
  }

  private static byte[] version(String version) {
    return TestBundle.withVersion(SHIPPED, version);
  }

  private static void awaitServing(String version) {
    bench.gateway.await(
        "/controllers/rover",
        json ->
            json.path("state").asText().equals("online")
                && json.path("driverVersion").asText().equals(version));
  }

  @Test
  void takingTheJarAwayStopsTheMotorFirst() {
    bench.home.remove(JAR);
    bench.gateway.awaitState("rover", "no-driver");
    assertThat(bench.motorRuns()).isFalse();
  }

  @Test
  void aNewerJarTakesOverAndRemovingItRollsBack() {
    bench.home.drop("newer.jar", version("3.0.0"));
    awaitServing("3.0.0");
    assertThat(bench.motorRuns()).isFalse();

    bench.runMotor();
    bench.home.remove("newer.jar");
    awaitServing("2.0.0");
    assertThat(bench.motorRuns()).isFalse();
  }

  @Test
  void aJarOfTheSameNameReplacesTheOldOneEvenWithALowerVersion() {
    bench.home.drop(JAR, version("1.5.0"));
    awaitServing("1.5.0");
  }

  @Test
  void neitherAnOlderJarNorTheSameOneAgainDisturbsTheMotor() {
    bench.home.drop(JAR, VERSION_2).drop("older.jar", version("0.9.0"));
    bench.gateway.awaitLog("0.9.0, but driver.jar has a higher version and serves");
    bench.home.remove("older.jar");
    bench.gateway.awaitLog("older.jar is gone");
    assertThat(bench.motorRuns()).isTrue();
  }

  static Stream<Arguments> brokenJars() throws IOException {
    byte[] whole = Files.readAllBytes(SHIPPED);
    return Stream.of(
        arguments("It is not a whole jar", Arrays.copyOf(whole, whole.length / 2)),
        arguments(
            "It is built for driver API 1.3, and this gateway has 1.1.",
            with("Import-Package", "dev.armature.api.driver;version=\"[1.3,2)\"")),
        arguments(
            "It needs the package com.acme.crc, which this gateway lacks.",
            with("Import-Package", "com.acme.crc")),
        arguments(
            "It is built for Java 99",
            with("Require-Capability", "osgi.ee;filter:=\"(&(osgi.ee=JavaSE)(version=99))\"")),
        arguments("Its manifest is wrong", with("Bundle-Version", "one")),
        arguments("cannot be loaded", with("Import-Package", "org.osgi.framework")),
        arguments(
            "offers no driver",
            TestBundle.withHeaders(SHIPPED, all -> all.putValue("Service-Component", ""))),
        arguments("IllegalStateException: no licence key", faulty("constructor")),
        arguments("UnsupportedOperationException: not written yet", faulty("type")),
        arguments("has no Metatype description", faulty("settings")));
  }

  private static byte[] with(String header, String value) {
    return TestBundle.withHeaders(
        SHIPPED,
        all -> {
          all.putValue("Bundle-Version", "9.0.0");
          all.putValue(header, value);
        });
  }

  static byte[] faulty(String where) {
    return TestBundle.ofPackage(FaultyDriver.class)
        .with("Bundle-Version", "9.0.0")
        .with("Fails", where)
        .build();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("brokenJars")
  void aBrokenJarOfTheSameNameLeavesTheOldOneServingAndSaysWhy(String why, byte[] jar) {
    bench.home.drop(JAR, jar);

    String message = bench.awaitRejection(JAR, why);
    assertThat(message).contains("Its earlier copy, dev.armature.driver.motormindc 2.0.0, goes on");
    bench.gateway.awaitLog(JAR + " is not used. " + message);
    awaitServing("2.0.0");
    assertThat(bench.motorRuns()).isTrue();
  }

  @Test
  void aDriverThatCannotOpenItsControllerGivesWayToTheOldOne() {
    bench.home.drop(JAR, faulty("open"));
    assertThat(bench.awaitRejection(JAR, "It cannot open rover.")).contains("com/acme/Frames");
    awaitServing("2.0.0");
  }

  @Test
  void anUploadIsKeptOnlyIfItStarts() {
    Http.Response refusal = bench.upload(JAR, with("Import-Package", "com.acme.crc"));
    assertThat(refusal.status()).isEqualTo(400);
    assertThat(refusal.body()).contains("It needs the package com.acme.crc");
    assertThat(bench.upload("notes.txt", VERSION_2).status()).isEqualTo(400);
    assertThat(bench.home.deploy().resolve(JAR)).hasBinaryContent(VERSION_2);
    assertThat(bench.motorRuns()).isTrue();

    byte[] newer = version("4.0.0");
    bench.upload("uploaded.jar", newer).ok();
    assertThat(bench.gateway.api().get("/drivers").json().path(0).path("version").asText())
        .isEqualTo("4.0.0");
    assertThat(bench.home.deploy().resolve("uploaded.jar")).hasBinaryContent(newer);
    bench.home.remove("uploaded.jar");
    awaitServing("2.0.0");
  }

  @Test
  void aSecondCopyOfAPartOfTheGatewayIsRefused() {
    bench.home.drop("runtime.jar", with("Bundle-SymbolicName", "dev.armature.core.runtime"));
    bench.awaitRejection("runtime.jar", "built in");
    bench.removeRejected("runtime.jar");
    assertThat(bench.motorRuns()).isTrue();
  }
}
