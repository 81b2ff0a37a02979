package dev.armature.runtime.commissioning;

import dev.armature.api.driver.Arguments;
import dev.armature.api.driver.OvertakenException;
import dev.armature.api.driver.Procedure;
import dev.armature.internal.gateway.Commissioning.State;
import dev.armature.runtime.bus.DriverContext;
import dev.armature.runtime.driver.CheckedArguments;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Runs a driver's {@link Procedure}, in one long task. */
final class ProcedureJob extends PortJob {
  private static final int TICKS_IN_FIVE_MINUTES = 3000;

  private final Procedure procedure;
  private final Arguments arguments;

  ProcedureJob(long id, Place place, Procedure procedure, Arguments arguments) {
    super(id, procedure.signature().name(), place);
    this.procedure = procedure;
    this.arguments = arguments;
  }

  @Override
  void proceed() {
    bus.scheduler.setJobTask(
        () ->
            new JobTask() {
              @Override
              protected void run() throws IOException {
                wire.open(endpoint);
                watch(
                    () ->
                        result =
                            CheckedArguments.results(
                                procedure.signature(),
                                procedure
                                    .body()
                                    .run(arguments, DriverContext.SERIAL, text -> message = text)));
              }

              @Override
              protected void end(@Nullable Throwable failure) {
                if (failure == null) {
                  finish(State.DONE, "Done.");
                } else if (failure instanceof OvertakenException) {
                  finish(
                      State.CANCELLED,
                      isCancelled()
                          ? "Cancelled."
                          : "A stop on this port cancelled it. Start it again.");
                } else {
                  fail(failure);
                }
              }

              @Override
              protected int ticksAllowed() {
                return TICKS_IN_FIVE_MINUTES;
              }
            });
  }
}
