package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.deploy.tripping.TrippingDriver;
import dev.armature.itest.deploy.unruly.Unruly;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Others' code blocks or throws, holds up nothing, and is named. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UnrulyBundleTest {
  private static Bench bench;
  private static int edits;

  private final List<String> dropped = new ArrayList<>();

  @BeforeAll
  static void start() throws IOException {
    bench = new Bench(Distribution.shipped());
    bench.gateway.awaitState("rover", "online");
  }

  @AfterAll
  static void stop() {
    bench.close();
  }

  @AfterEach
  void releaseAndRemoveAll() throws IOException {
    for (String name : dropped) {
      touch(name);
      Files.deleteIfExists(bench.home.deploy().resolve(name + ".jar"));
    }
    if (bench.gateway.program().isAlive()) {
      bench.gateway.await("/rejections", json -> json.isEmpty());
    }
  }

  private static void touch(String name) throws IOException {
    Files.write(bench.home.root().resolve(name), new byte[0]);
  }

  private static TestBundle unruly(String name, String does) {
    return TestBundle.ofPackage(Unruly.class).with("Bundle-SymbolicName", name).with("Does", does);
  }

  private void drop(String name, String does) {
    dropped.add(name);
    bench.home.drop(name + ".jar", unruly(name, does).build());
    bench.gateway.awaitLog(name + " activation 1");
  }

  private static void editRover() {
    bench.writeRover("deadBand = " + (10 + edits++));
  }

  private static void awaitNamed(String file, String bundle, String fault) {
    assertThat(bench.awaitRejection(file, fault)).contains("The bundle " + bundle);
    assertThat(bench.gateway.http().get("/health").body()).contains("degraded", "bundle " + bundle);
    assertThat(bench.gateway.api().get("/safeguards").body()).contains(fault);
  }

  @Test
  void motionEndsBeforeADeactivateThatWaitsForItsWorker() {
    drop("deleted", "drive");
    Wait.patiently().until(bench::motorRuns);
    bench.home.remove("deleted.jar");
    bench.gateway.awaitLog("deleted waits");
    Wait.patiently().until(() -> !bench.motorRuns());

    // Its worker is still trying, all the while that it takes to name it.
    awaitNamed("deleted.jar", "deleted", "blocks while stopping");
    assertThat(bench.motorRuns()).isFalse();
  }

  @Test
  void motionEndsOnTheConsolesStopToo() throws Exception {
    drop("halted", "drive");
    Wait.patiently().until(bench::motorRuns);
    Thread click = new Thread(() -> bench.onConsole("stop", "halted"));
    click.start();
    bench.gateway.awaitLog("halted waits");
    Wait.patiently().until(() -> !bench.motorRuns());
    touch("halted");
    click.join();
  }

  @Test
  void aJarThatBlocksAsItStartsHoldsUpNoOtherJar() {
    drop("pilot", "drive");
    Wait.patiently().until(bench::motorRuns);
    drop("stuck", "block in activation 1");

    bench.home.remove("pilot.jar");
    Wait.patiently().until(() -> !bench.motorRuns());
    drop("later", "nothing");

    assertThat(bench.gateway.log()).as("it has not run out of time").doesNotContain("still at it");
  }

  @Test
  void applicationsThatBlockOrThrowAtASettingsEditKeepTheDevicesFromNoOther() {
    drop("before", "nothing");
    drop("blocker", "block in activation 2");
    drop("clinger", "block in deactivation");
    drop("thrower", "throw after the first");
    drop("after", "nothing");

    editRover();
    List.of("before", "blocker", "after")
        .forEach(name -> bench.gateway.awaitLog(name + " activation 2"));
    awaitNamed("thrower.jar", "thrower", "has a component that fails");
    awaitNamed("blocker.jar", "blocker", "blocks");
    awaitNamed("clinger.jar", "clinger", "blocks");

    bench.home.remove("blocker.jar");
    editRover();
    List.of("before", "after").forEach(name -> bench.gateway.awaitLog(name + " activation 3"));
  }

  @Test
  void aListenerThatThrowsIsCalledAgainAndNamed() {
    drop("watch", "throw at readings");
    Wait.patiently()
        .until(
            () -> {
              bench.gateway.api().post("/devices/left/power", Map.of("value", 0.3));
              bench.gateway.api().post("/devices/left/stop", Map.of());
              return bench.gateway.program().out().contains("watch still listens");
            });
    awaitNamed("watch.jar", "watch", "threw java.lang.AssertionError");
  }

  @Test
  void aDriverMayTripFromItsPollAndIsNamedIfItThrowsThere() throws IOException {
    dropped.add("tripping");
    TestBundle driver =
        TestBundle.ofPackage(TrippingDriver.class)
            .with("Bundle-SymbolicName", "dev.armature.driver.motormindc")
            .with("Bundle-Version", "9.0.0");
    bench.upload("tripping.jar", driver.build()).ok();
    bench.runMotor();

    touch("trip");
    bench.gateway.awaitLog("the trip has returned");
    Wait.patiently().until(() -> !bench.motorRuns());
    assertThat(bench.gateway.log()).doesNotContain("did not return");
    bench.gateway.api().delete("/estop").ok();

    touch("throw");
    awaitNamed(
        "tripping.jar", "dev.armature.driver.motormindc", "9.0.0 drives rover, which is in fault");
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void sighupStopsTheMotorAfterABundleHasLoadedItsOwnSerialLibrary() throws IOException {
    Path library;
    try (Stream<Path> all = Files.list(Distribution.shipped().root().resolve("lib/bundles"))) {
      library = all.filter(each -> each.toString().contains("jSerialComm")).findAny().orElseThrow();
    }
    TestBundle embedding =
        unruly("embedding", "load jSerialComm")
            .with("-includeresource", "@" + library + "!/!META-INF/*")
            .with("Import-Package", "dev.armature.*, org.osgi.*")
            .with("-fixupmessages", "*;is:=warning");
    bench.home.drop("embedding.jar", embedding.build());
    bench.gateway.awaitLog("embedding has loaded it");
    bench.runMotor();

    Path status = Path.of("/proc", Long.toString(bench.gateway.program().pid()), "status");
    Wait.patiently()
        .alias("SIGHUP, the lowest bit, is no longer ignored")
        .untilAsserted(() -> assertThat(status).content().containsPattern("SigIgn:.*[02468ace]\n"));
    bench.gateway.program().signal("HUP");

    assertThat(bench.gateway.program().awaitExit()).isZero();
    assertThat(bench.motorRuns()).isFalse();
  }
}
