package dev.armature.itest.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.armature.itest.Distribution;
import dev.armature.itest.Gateway;
import dev.armature.itest.Home;
import dev.armature.itest.Http;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Others ask for the motor name, address, port and controller name that "rover" has. */
@Tag("slow")
class NameClashTest {
  private static final String ROVER = "armature.motormindc-rover.cfg";
  private static final String SETTINGS = "port = sim:bus\naddress = 1\nmotor1.name = left";

  @Test
  void aSaveIsRefusedAndBetweenFilesTheHolderKeepsAllAfterAnEditAndARestart() {
    Distribution distribution = Distribution.shipped().withoutGuardian();
    Home home = Home.empty().controller("motormindc", "rover", SETTINGS);
    try (Gateway gateway = Gateway.start(distribution, home)) {
      assertSaveRefused(gateway, "motormindc", Map.of("port", "sim", "motor2.name", "left"));
      assertSaveRefused(gateway, "motormindc", Map.of("port", "sim:bus", "address", "0x01"));
      assertSaveRefused(gateway, "bmsd", Map.of("port", "sim:bus", "address", "2"));
      Map<String, ?> servos = Map.of("type", "servo8", "settings", Map.of("chip", "sim:pins"));
      gateway.api().put("/controllers/arm", servos).ok();
      assertThat(gateway.api().put("/controllers/leg", servos).body())
          .contains("armature.servo8-arm.cfg already uses the same lines");

      home.controller("motormindc", "name", "port = sim", "motor1.name = left")
          .controller("motormindc", "address", "port = sim:bus", "address = 1")
          .controller("bmsd", "port", "port = sim:bus", "address = 2")
          .controller("bmsd", "rover", "port = sim", "address = 2");
      gateway.await("/rejections", rejections -> rejections.size() == 1);
      home.controller("motormindc", "rover", SETTINGS, "polms = 50");
      gateway.awaitState("rover", "misconfigured");
      assertTheOthersWait(gateway);
    }

    home.controller("motormindc", "rover", SETTINGS, "pollMs = 50");
    try (Gateway gateway = Gateway.start(distribution, home)) {
      assertTheOthersWait(gateway);
      assertThat(gateway.api().get("/devices/left").ok().json().path("controller").asText())
          .isEqualTo("rover");

      gateway.api().delete("/controllers/rover").ok();
      gateway.await("/devices/left", left -> left.path("controller").asText().equals("name"));
    }
  }

  private static void assertSaveRefused(Gateway gateway, String type, Map<String, String> given) {
    Http.Response answer =
        gateway.api().put("/controllers/second", Map.of("type", type, "settings", given));
    assertThat(answer.status()).isEqualTo(400);
    assertThat(answer.body()).contains(ROVER + " already");
    assertThat(gateway.home().settingsFile(type, "second")).doesNotExist();
  }

  private static void assertTheOthersWait(Gateway gateway) {
    for (String other : new String[] {"name", "address", "port"}) {
      assertThat(gateway.awaitState(other, "misconfigured").path("message").asText())
          .contains(ROVER + " already");
    }
    assertThat(gateway.api().get("/rejections").json().findValuesAsText("file"))
        .containsExactly("armature.bmsd-rover.cfg");
  }
}
