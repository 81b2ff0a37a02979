package dev.armature.internal.settings;

import dev.armature.api.driver.Parameter;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Reads the Metatype description that bnd writes for an {@code @ObjectClassDefinition}. The JDK's
 * parser does it, so that a driver's tests and the launcher need no Metatype service.
 */
final class MetatypeReader {
  private MetatypeReader() {}

  static List<Setting> read(Class<?> description) {
    String resource = "/OSGI-INF/metatype/" + description.getName() + ".xml";
    try (InputStream xml = description.getResourceAsStream(resource)) {
      if (xml == null) {
        throw new IllegalArgumentException(
            ("%s has no Metatype description (%s). Mark it @ObjectClassDefinition, with no id, and"
                    + " build it with bnd-maven-plugin.")
                .formatted(description.getName(), resource.substring(1)));
      }
      Map<String, Method> methods = SettingsProxy.methodsByKey(description);
      List<Setting> settings = new ArrayList<>();
      DocumentBuilderFactory parser = DocumentBuilderFactory.newDefaultInstance();
      parser.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      for (Element each :
          below(parser.newDocumentBuilder().parse(xml).getDocumentElement(), "AD")) {
        Method method = methods.get(each.getAttribute("id"));
        settings.add(setting(each, method == null ? String.class : method.getReturnType()));
      }
      return settings;
    } catch (IOException | SAXException | ParserConfigurationException e) {
      throw new IllegalArgumentException(resource + " cannot be read. Build the jar again.", e);
    }
  }

  private static List<Element> below(Element parent, String tag) {
    NodeList found = parent.getElementsByTagName(tag);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }

  private static Setting setting(Element definition, Class<?> javaType) {
    boolean isEnum = (javaType.isArray() ? javaType.getComponentType() : javaType).isEnum();
    Parameter parameter = parameter(definition, isEnum);
    if (!definition.getAttribute("name").isEmpty()) {
      parameter = parameter.labelled(definition.getAttribute("name"));
    }
    if (definition.getAttribute("required").equals("false") || definition.hasAttribute("default")) {
      parameter = parameter.optional();
    }
    double limit =
        switch (definition.getAttribute("type")) {
          case "Byte" -> Byte.MAX_VALUE;
          case "Short" -> Short.MAX_VALUE;
          case "Integer" -> (double) Integer.MAX_VALUE;
          case "Float" -> Float.MAX_VALUE;
          default -> Double.POSITIVE_INFINITY;
        };
    boolean isList = !definition.getAttribute("cardinality").matches("0?");
    boolean isSecret = definition.getAttribute("type").equals("Password");
    Setting bare = new Setting(parameter, limit, isList, isSecret, Optional.empty());
    // Metatype puts a backslash before a comma, a backslash or a space at either end.
    String fallback = definition.getAttribute("default").replaceAll("\\\\(.)", "$1");
    try {
      return fallback.isEmpty()
          ? bare
          : new Setting(parameter, limit, isList, isSecret, Optional.of(bare.plain(fallback)));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "The default of "
              + e.getMessage()
              + " For a setting that may have no value, give no default and say required = false.",
          e);
    }
  }

  private static Parameter parameter(Element definition, boolean isEnum) {
    String key = definition.getAttribute("id");
    String description = definition.getAttribute("description");
    List<String> options =
        below(definition, "Option").stream().map(each -> each.getAttribute("value")).toList();
    if (!options.isEmpty()) {
      return Parameter.choice(
          key,
          description,
          isEnum ? options.stream().map(SettingsProxy::spelling).toList() : options);
    }
    return switch (definition.getAttribute("type")) {
      case "Boolean" -> Parameter.bool(key, description);
      case "Byte", "Short", "Integer", "Long" ->
          ranged(Parameter.integer(key, description), definition);
      case "Float", "Double" -> ranged(Parameter.number(key, description), definition);
      default -> Parameter.text(key, description);
    };
  }

  private static Parameter ranged(Parameter parameter, Element definition) {
    String min = definition.getAttribute("min");
    String max = definition.getAttribute("max");
    Parameter limit = Parameter.number("The range of " + parameter.name(), "");
    Parameter above =
        min.isEmpty() ? parameter : parameter.atLeast((Double) Values.convert(limit, min));
    return max.isEmpty() ? above : above.atMost((Double) Values.convert(limit, max));
  }
}
