package dev.armature.runtime.osgi;

import dev.armature.api.driver.Parameter;
import dev.armature.internal.gateway.Deployment;
import dev.armature.internal.gateway.DriverView;
import dev.armature.internal.settings.Values;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.service.metatype.AttributeDefinition;
import org.osgi.service.metatype.MetaTypeProvider;
import org.osgi.service.metatype.ObjectClassDefinition;

/**
 * One driver's form. Every field is text: a file may spell a value in many ways or leave it out,
 * and a check box or a list would silently save something else.
 */
record ConsoleForm(DriverView driver) implements MetaTypeProvider, ObjectClassDefinition {
  private static final Parameter NAME =
      Parameter.text("name", "Names a new controller, and its file. It renames none.")
          .labelled("Controller name")
          .optional();

  private static final Parameter REVISION =
      Parameter.text(
              "revision",
              "Leave this as it is. If the settings change elsewhere, this form is refused.")
          .labelled("Settings as of")
          .optional();

  @Override
  public ObjectClassDefinition getObjectClassDefinition(String id, @Nullable String locale) {
    return this;
  }

  @Override
  public String @Nullable [] getLocales() {
    return null;
  }

  @Override
  public String getName() {
    return "Armature: " + driver.title();
  }

  @Override
  public String getID() {
    return Deployment.PID_PREFIX + driver.type();
  }

  @Override
  public String getDescription() {
    return "One controller. Saving writes its file in the deploy folder; a change stops its motors.";
  }

  @Override
  public AttributeDefinition[] getAttributeDefinitions(int filter) {
    Stream<Field> settings =
        Stream.concat(Stream.of(NAME), driver.settings().stream())
            .map(each -> new Field(each.name(), each, driver.secrets().contains(each.name())));
    return Stream.concat(settings, Stream.of(new Field(Deployment.REVISION, REVISION, false)))
        // The console drops what is typed into an optional field, unless its box is ticked too.
        .filter(each -> filter != OPTIONAL)
        .toArray(AttributeDefinition[]::new);
  }

  @Override
  public @Nullable InputStream getIcon(int size) {
    return null;
  }

  private record Field(String id, Parameter setting, boolean isSecret)
      implements AttributeDefinition {
    @Override
    public String getName() {
      int dot = setting.name().indexOf('.');
      String channel = dot < 0 ? "" : setting.name().substring(0, dot);
      return channel.isEmpty() || setting.label().startsWith(channel)
          ? setting.label()
          : channel + ": " + setting.label();
    }

    @Override
    public String getID() {
      return id;
    }

    @Override
    public String getDescription() {
      List<String> choices =
          setting.type() == Parameter.Type.BOOLEAN ? List.of("true", "false") : setting.choices();
      return setting.description()
          + (choices.isEmpty() ? "" : " One of: " + String.join(", ", choices) + ".");
    }

    @Override
    public int getCardinality() {
      return 0;
    }

    @Override
    public int getType() {
      return isSecret ? PASSWORD : STRING;
    }

    @Override
    public String @Nullable [] getOptionValues() {
      return null;
    }

    @Override
    public String @Nullable [] getOptionLabels() {
      return null;
    }

    @Override
    public @Nullable String validate(String value) {
      return null;
    }

    @Override
    public String[] getDefaultValue() {
      return new String[] {setting.defaultValue().map(Values::text).orElse("")};
    }
  }
}
