package dev.armature.internal.settings;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Shows checked settings through the annotation that describes them. Nothing is cached here, so
 * nothing holds on to a driver's classes once its controllers are gone.
 */
final class SettingsProxy {
  private static final Pattern MANGLED = Pattern.compile("\\$_\\$|\\$\\$|__|[$_]");

  private SettingsProxy() {}

  /** Makes the proxy from a source of plain values, which gives "" for a key that is not set. */
  static <T> T of(Class<T> description, UnaryOperator<String> plainValues) {
    Map<String, String> byMethod = new HashMap<>();
    methodsByKey(description)
        .forEach((key, method) -> byMethod.put(method.getName(), plainValues.apply(key)));
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          String plain = byMethod.get(method.getName());
          if (plain != null) {
            return value(method.getReturnType(), plain);
          }
          return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            case "annotationType" -> description;
            default -> description.getName();
          };
        };
    return description.cast(
        Proxy.newProxyInstance(
            description.getClassLoader(), new Class<?>[] {description}, handler));
  }

  /** Names each method as Metatype does: {@code tls_keystore} is {@code tls.keystore}. */
  static Map<String, Method> methodsByKey(Class<?> description) {
    String prefix = prefix(description);
    Map<String, Method> methods = new HashMap<>();
    for (Method method : description.getDeclaredMethods()) {
      if (Modifier.isAbstract(method.getModifiers())) {
        String key =
            MANGLED.matcher(method.getName()).replaceAll(found -> unmangled(found.group()));
        methods.put(prefix + key, method);
      }
    }
    return methods;
  }

  private static String unmangled(String mark) {
    return switch (mark) {
      case "$_$" -> "-";
      case "$$" -> Matcher.quoteReplacement("$");
      case "__" -> "_";
      case "_" -> ".";
      default -> "";
    };
  }

  private static String prefix(Class<?> description) {
    try {
      Field field = description.getDeclaredField("PREFIX_");
      field.setAccessible(true);
      return String.valueOf(field.get(null));
    } catch (NoSuchFieldException | IllegalAccessException none) {
      return "";
    }
  }

  /** Returns how users write an enum constant: {@code brushed-encoder}. */
  static String spelling(String constant) {
    return constant.toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static @Nullable Object value(Class<?> type, String plain) {
    if (type.isArray()) {
      List<String> elements = Setting.elements(plain);
      Object array = Array.newInstance(type.getComponentType(), elements.size());
      for (int i = 0; i < elements.size(); i++) {
        Array.set(array, i, value(type.getComponentType(), elements.get(i)));
      }
      return array;
    }
    if (type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (spelling(((Enum<?>) constant).name()).equals(plain)) {
          return constant;
        }
      }
      return null;
    }
    String number = plain.isEmpty() ? "0" : plain;
    return switch (type.getName()) {
      case "boolean" -> Boolean.parseBoolean(plain);
      case "char" -> plain.isEmpty() ? '\0' : plain.charAt(0);
      case "byte" -> Byte.valueOf(number);
      case "short" -> Short.valueOf(number);
      case "int" -> Integer.valueOf(number);
      case "long" -> Long.valueOf(number);
      case "float" -> Float.valueOf(number);
      case "double" -> Double.valueOf(number);
      default -> plain;
    };
  }
}
