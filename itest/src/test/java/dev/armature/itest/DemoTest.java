package dev.armature.itest;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.armature.itest.http.stopper.HttpStopper;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code armature demo}, and the stock pages of the web console in it. */
@Tag("slow")
class DemoTest {
  private static Gateway demo;

  @BeforeAll
  static void start() {
    demo = Gateway.demo();
  }

  @AfterAll
  static void stop() {
    demo.close();
    assertThat(demo.home().root()).as("the temporary home").doesNotExist();
  }

  @Test
  void allFiveKindsOfControllerComeOnline() {
    int files = demo.home().deploy().toFile().list().length;
    List<String> types = new ArrayList<>();
    for (JsonNode controller : demo.await("/controllers", all -> all.size() == files)) {
      types.add(demo.awaitState(controller.path("name").asText(), "online").path("type").asText());
    }
    assertThat(types).containsOnly("bmsd", "gertbot", "motormindc", "servo8", "supermodified");
  }

  @Test
  void thePasswordIsOnTheTerminalButNotInTheLog() {
    assertThat(demo.program().out()).contains("password " + demo.home().password());
    assertThat(demo.home().data().resolve("logs/armature.0.log"))
        .content()
        .doesNotContain(demo.home().password());
  }

  @ParameterizedTest
  @CsvSource({
    "bundles, dev.armature.driver.motormindc",
    "components, dev.armature.",
    "services, dev.armature.api.Motor",
    "configMgr, armature.motormindc",
    "status-Bundlelist.txt, dev.armature.core.runtime"
  })
  void aStockPageShowsTheGateway(String page, String expected) {
    Wait.patiently()
        .untilAsserted(
            () ->
                assertThat(demo.http().get("/system/console/" + page).ok().body())
                    .contains(expected));
  }

  @Test
  void theConsoleNeverTakesAdminAdminEvenWithoutItsGuard() {
    try (Gateway gateway = Gateway.start(Home.empty())) {
      Http stock = gateway.http().as("admin", "admin");
      assertThat(stock.get("/system/console/bundles").status()).isEqualTo(401);

      gateway.home().drop("stopper.jar", TestBundle.ofPackage(HttpStopper.class).build());

      Wait.patiently().until(() -> gateway.http().get("/api/v1/drivers").status() == 404);
      assertThat(stock.get("/system/console/bundles").status()).isEqualTo(404);
    }
  }
}
