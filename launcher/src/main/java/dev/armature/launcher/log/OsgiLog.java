package dev.armature.launcher.log;

import java.util.logging.Level;
import java.util.logging.Logger;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.log.LogEntry;
import org.osgi.service.log.LogReaderService;
import org.osgi.util.tracker.ServiceTracker;

/** Forwards the OSGi Log Service, where SCR and Configuration Admin report. */
public final class OsgiLog extends ServiceTracker<LogReaderService, LogReaderService> {
  /** Once opened, it forwards until the framework stops. */
  public OsgiLog(BundleContext context) {
    super(context, LogReaderService.class, null);
  }

  @Override
  public LogReaderService addingService(ServiceReference<LogReaderService> reference) {
    LogReaderService reader = super.addingService(reference);
    reader.addLogListener(OsgiLog::log);
    return reader;
  }

  private static void log(LogEntry entry) {
    Level level =
        switch (entry.getLogLevel()) {
          case ERROR -> Level.SEVERE;
          case WARN -> Level.WARNING;
          case INFO, AUDIT -> Level.INFO;
          case DEBUG, TRACE -> Level.FINE;
        };
    if (level.intValue() < Level.WARNING.intValue() && isBookkeeping(entry.getLoggerName())) {
      return;
    }
    Bundle bundle = entry.getBundle();
    String source = bundle == null ? "osgi" : String.valueOf(bundle.getSymbolicName());
    Logger.getLogger(source).log(level, entry.getMessage(), entry.getException());
  }

  /** The service makes an entry of its own for each bundle and service that comes or goes. */
  private static boolean isBookkeeping(String logger) {
    return logger.startsWith("Events.") || logger.startsWith("org.apache.felix.");
  }
}
