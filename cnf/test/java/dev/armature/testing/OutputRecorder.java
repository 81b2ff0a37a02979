package dev.armature.testing;

import dev.armature.api.driver.Controller;
import dev.armature.api.driver.ControllerContext;
import dev.armature.api.driver.Driver;
import dev.armature.api.driver.DriverType;
import dev.armature.api.driver.Operation;
import dev.armature.api.driver.Parameter;
import dev.armature.api.driver.Signature;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds the operation {@code off}, which runs the step that an output was declared with. */
public record OutputRecorder(Driver driver) implements Driver {
  @Override
  public DriverType type() {
    return driver.type();
  }

  @Override
  public Controller open(ControllerContext context) {
    Controller real = driver.open(context);
    return (Controller)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Controller.class},
            (self, method, arguments) -> {
              try {
                return method.getName().equals("operations")
                    ? operations(real)
                    : method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private static List<Operation> operations(Controller real) {
    Map<String, Operation.Output> outputs = new HashMap<>();
    List<Operation> all = new ArrayList<>();
    for (Operation each : real.operations()) {
      all.add(
          each.signature()
              .does(
                  given -> {
                    each.output(given)
                        .filter(Operation.Output::on)
                        .ifPresent(on -> outputs.put(on.name(), on));
                    return each.body().run(given);
                  }));
    }
    all.add(
        Signature.named("off", "Off.")
            .takes(Parameter.text("name", "Which."))
            .does(
                given -> {
                  outputs.remove(given.text("name")).off().run();
                  return Map.of();
                }));
    return all;
  }
}
