package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.TestBundle;
import dev.armature.itest.Wait;
import dev.armature.itest.deploy.app.Announcer;
import dev.armature.itest.deploy.library.Greeting;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ApplicationJarTest {
  private static final byte[] LIBRARY =
      TestBundle.ofPackage(Greeting.class)
          .with("Export-Package", Greeting.class.getPackageName())
          .build();

  private static Bench bench;

  @BeforeAll
  static void start() throws IOException {
    bench = new Bench(Distribution.shipped());
  }

  @AfterAll
  static void stop() {
    bench.close();
  }

  @BeforeEach
  void provideTheLibrary() {
    bench.upload("library.jar", LIBRARY).ok();
  }

  private static TestBundle application(String name, int version) {
    return TestBundle.ofPackage(Announcer.class)
        .with("Bundle-SymbolicName", name)
        .with("Bundle-Version", version + ".0.0");
  }

  /**
   * Waits until an application's versions have said just this, and checks that they said no more.
   */
  private static void awaitHistory(String name, String... lines) {
    Wait.patiently()
        .untilAsserted(
            () ->
                assertThat(
                        bench
                            .gateway
                            .program()
                            .out()
                            .lines()
                            .filter(each -> each.startsWith(name + " "))
                            .map(each -> each.substring(name.length() + 1)))
                    .containsExactly(lines));
  }

  /** Removes an application, so that the next test's library does not restart it. */
  private static void remove(String file) {
    bench.home.remove(file);
    bench.gateway.awaitLog(file + " is gone");
  }

  @Test
  void anApplicationWaitsForItsLibraryAndGoesWithIt() {
    bench.runMotor();
    bench.home.remove("library.jar");
    bench.gateway.awaitLog("library.jar is gone");
    bench.home.drop("waiter.jar", application("waiter", 1).build());
    bench.awaitRejection("waiter.jar", "It needs the package " + Greeting.class.getPackageName());

    bench.home.drop("library.jar", LIBRARY);
    awaitHistory("waiter", "1 running");
    Wait.patiently().until(() -> bench.rejection("waiter.jar").isEmpty());

    bench.home.remove("library.jar");
    bench.awaitRejection("waiter.jar", "It needs the package");
    awaitHistory("waiter", "1 running", "1 stopped");
    bench.removeRejected("waiter.jar");
    assertThat(bench.motorRuns()).isTrue();
  }

  @Test
  void onlyTheHighestVersionOfAnApplicationRuns() {
    bench.home.drop("one.jar", application("twins", 1).build());
    awaitHistory("twins", "1 running");
    bench.home.drop("two.jar", application("twins", 2).build());
    bench.awaitRejection("one.jar", "two.jar holds the same application");
    bench.home.remove("two.jar");

    awaitHistory("twins", "1 running", "1 stopped", "2 running", "2 stopped", "1 running");
    remove("one.jar");
  }

  @Test
  void anUpdateThatFailsToStartGivesWayToTheOldApplication() {
    bench.home.drop("mapper.jar", application("mapper", 1).build());
    awaitHistory("mapper", "1 running");
    bench.home.drop("mapper.jar", application("mapper", 2).with("Fails", "yes").build());
    bench.awaitRejection("mapper.jar", "no map of the room");
    awaitHistory("mapper", "1 running", "1 stopped", "1 running");

    bench.home.drop("mapper.jar", application("mapper", 3).build());
    awaitHistory("mapper", "1 running", "1 stopped", "1 running", "1 stopped", "3 running");
    remove("mapper.jar");
  }

  @Test
  void aNewLibraryRestartsItsUsers() {
    bench.home.drop("user.jar", application("user", 1).build());
    awaitHistory("user", "1 running");
    bench.upload("library.jar", LIBRARY).ok();
    awaitHistory("user", "1 running", "1 stopped", "1 running");
    remove("user.jar");
  }
}
