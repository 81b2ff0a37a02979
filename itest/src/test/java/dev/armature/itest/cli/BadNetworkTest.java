package dev.armature.itest.cli;

import static dev.armature.itest.cli.Shell.ends;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.armature.itest.Program;
import dev.armature.itest.Wait;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Motion sent to a stand-in for a gateway that loses calls, holds them up or loses a device. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class BadNetworkTest {
  private static final String COMMAND = "/api/v1/commands";
  private static final String LEFT = "/api/v1/devices/left";
  private static final String STOP = LEFT + "/stop";

  private final List<String> carriedOut = new CopyOnWriteArrayList<>();
  private final HttpServer standIn =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  BadNetworkTest() throws IOException {}

  @AfterEach
  void stopStandIn() {
    standIn.stop(0);
  }

  @Test
  void aLostAnswerIsFollowedByAStopAndNotByTheCommandAgain() {
    Program power = power(this::loseAnswer, this::answer);
    assertThat(ends(3, power).err()).contains("A stop was sent").doesNotContain("It runs on");
    assertThat(carriedOut).containsExactly(COMMAND, STOP);
  }

  @Test
  void whenThatStopGetsNoAnswerEitherTheUserIsToldThatTheMotorMayRun() {
    Program power = power(this::loseAnswer, this::loseAnswer);
    assertThat(ends(3, power).err()).contains("may be running", "CUT THE MOTORS' POWER");
  }

  @Test
  void aCommandThatCtrlCOvertakesIsStoppedOnceItHasArrivedThoughAStopFails() throws IOException {
    CompletableFuture<HttpExchange> heldUp = new CompletableFuture<>();
    Program power = power(heldUp::complete, this::loseOnlyTheFirstAnswer);
    Wait.patiently().until(heldUp::isDone);

    power.signal("INT");
    Wait.patiently().until(() -> carriedOut.size() >= 3 || !power.isAlive());
    assertThat(power.isAlive()).as("still waiting for its command").isTrue();
    answer(heldUp.join());

    assertThat(ends(130, power).err()).contains("Stopped left");
    assertThat(carriedOut).contains(COMMAND).endsWith(STOP);
  }

  @Test
  void aDeviceThatGoesAwayAfterItsMotionHasEndedIsNoMistakeInTheCommand() {
    standIn.createContext(COMMAND, this::answer);
    standIn.createContext(LEFT + "/keepalive", call -> refuse(call, 409, "refused"));
    standIn.createContext(LEFT, call -> refuse(call, 404, "unknown"));
    assertThat(ends(7, start("power left 0.5")).err()).contains("The motion of left was ended");
  }

  private Program power(HttpHandler onCommand, HttpHandler onStop) {
    standIn.createContext(COMMAND, onCommand);
    standIn.createContext(STOP, onStop);
    return start("power left 0.5 --until-stopped");
  }

  private Program start(String words) {
    standIn.start();
    return new Shell()
        .export("ARMATURE_URL", "http://127.0.0.1:" + standIn.getAddress().getPort())
        .export("ARMATURE_TOKEN", "any")
        .start(words);
  }

  private void carryOut(HttpExchange call) throws IOException {
    call.getRequestBody().readAllBytes();
    carriedOut.add(call.getRequestURI().getPath());
  }

  private void answer(HttpExchange call) throws IOException {
    carryOut(call);
    send(call, 200, "{}");
  }

  private static void refuse(HttpExchange call, int status, String code) throws IOException {
    call.getRequestBody().readAllBytes();
    send(call, status, "{\"code\": \"%s\", \"detail\": \"No.\"}".formatted(code));
  }

  private static void send(HttpExchange call, int status, String json) throws IOException {
    byte[] answer = json.getBytes(UTF_8);
    call.sendResponseHeaders(status, answer.length);
    call.getResponseBody().write(answer);
    call.close();
  }

  private void loseAnswer(HttpExchange call) throws IOException {
    carryOut(call);
    call.close();
  }

  private void loseOnlyTheFirstAnswer(HttpExchange call) throws IOException {
    if (carriedOut.isEmpty()) {
      loseAnswer(call);
    } else {
      answer(call);
    }
  }
}
