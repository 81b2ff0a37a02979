package dev.armature.itest.baseline;

import java.util.List;

/** A command that a gateway accepts. Together they use each verb with each of its own fields. */
record SampleCommand(String device, String verb, String body) {
  static final String BATCH =
      """
      [{"device": "left", "verb": "power", "value": 0}, {"device": "right", "verb": "stop"}]""";

  static final List<SampleCommand> ALL =
      """
      left power {"value": 0.2, "timeoutMs": 60000}
      left keepalive {}
      left power {"value": 0.2, "untilStopped": true}
      left stop {}
      left release {}
      left clear-fault {}
      conveyor speed {"rpm": 0}
      slide speed {"rate": 0}
      slide reset {"position": 0}
      slide move {"steps": 4, "rate": 200, "wait": true}
      slide move-to {"position": 0, "rate": 200, "wait": true}
      slide home {"wait": false}
      slide stop {}
      shoulder position {"value": 0.5, "wait": true}
      shoulder position {"degrees": 90}
      """
          .lines()
          .map(line -> line.split(" ", 3))
          .map(part -> new SampleCommand(part[0], part[1], part[2]))
          .toList();

  String path() {
    return "/devices/" + device + "/" + verb;
  }
}
