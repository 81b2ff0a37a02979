package dev.armature.remote.http.metrics;

import dev.armature.api.Reading;
import dev.armature.internal.gateway.ControllerState;
import dev.armature.internal.gateway.ControllerView;
import dev.armature.internal.gateway.ControllerView.Counters;
import dev.armature.internal.gateway.DeviceView;
import dev.armature.internal.gateway.Diagnostics;
import dev.armature.internal.gateway.Diagnostics.BusView;
import dev.armature.internal.gateway.Gateway;
import dev.armature.remote.http.web.HttpReply;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricMetadata;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.SummarySnapshot;
import io.prometheus.metrics.model.snapshots.SummarySnapshot.SummaryDataPointSnapshot;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** One scrape for Prometheus. The runtime does the counting, so nothing is kept in between. */
public final class PrometheusMetrics {
  private static final String PREFIX = "armature_";

  private record Point(Labels labels, double value) {}

  private final MetricSnapshots.Builder all = MetricSnapshots.builder();

  private PrometheusMetrics() {}

  public static HttpReply scrape(Gateway gateway, Diagnostics diagnostics) throws IOException {
    PrometheusMetrics metrics = new PrometheusMetrics();
    metrics.controllers(gateway.controllers());
    metrics.devices(gateway.devices());
    metrics.whole(gateway, diagnostics);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter writer = PrometheusTextFormatWriter.create();
    writer.write(text, metrics.all.build());
    return HttpReply.of(200, writer.getContentType(), text.toByteArray());
  }

  private void controllers(List<ControllerView> each) {
    counter("exchanges", "Requests that awaited a reply.", counts(each, Counters::exchanges));
    counter("timeouts", "Requests that got no reply in time.", counts(each, Counters::timeouts));
    counter("bad_frames", "Replies that could not be used.", counts(each, Counters::badFrames));
    gauge(
        "controller_state",
        "1 for the state that a controller is in, and 0 for the others.",
        each.stream().flatMap(PrometheusMetrics::states));
    SummarySnapshot.Builder trips =
        SummarySnapshot.builder()
            .name(PREFIX + "round_trip_seconds")
            .help("From a request to its good reply.");
    for (ControllerView controller : each) {
      Counters counters = controller.counters();
      trips.dataPoint(
          SummaryDataPointSnapshot.builder()
              .labels(labels(controller))
              .count(Math.max(0, counters.exchanges() - counters.timeouts() - counters.badFrames()))
              .sum(seconds(counters.roundTripTotal()))
              .build());
    }
    all.metricSnapshot(trips.build());
  }

  private void devices(List<DeviceView> each) {
    gauge("device_moving", "1 while a device moves.", readings(each, now -> bit(now.moving())));
    gauge("device_faults", "The faults that stand.", readings(each, now -> now.faults().size()));
    gauge(
        "device_stop_unconfirmed",
        "1 while a board has not confirmed a stop: the shaft may be turning.",
        readings(each, now -> bit(now.stopUnconfirmed())));
  }

  private void whole(Gateway gateway, Diagnostics diagnostics) {
    gauge(
        "estop_latched",
        "1 while the emergency stop is latched.",
        Stream.of(new Point(Labels.EMPTY, bit(gateway.emergencyStop().latched()))));
    counter(
        "stops",
        "Stops, by cause.",
        diagnostics.stops().entrySet().stream()
            .map(
                stops ->
                    new Point(Labels.of("cause", stops.getKey()), stops.getValue().doubleValue())));
    counter(
        "bus_busy_seconds",
        "Time spent on a port or chip. Its rate is the bus's load.",
        loads(diagnostics.buses()));
  }

  /**
   * Each {@code port = sim} is a separate bus, so a repeated name is extended by its controllers.
   */
  private static Stream<Point> loads(List<BusView> buses) {
    List<String> ports = buses.stream().map(BusView::port).toList();
    Map<String, Double> busy = new TreeMap<>();
    for (BusView bus : buses) {
      String name =
          Collections.frequency(ports, bus.port()) == 1
              ? bus.port()
              : bus.port() + "/" + String.join(",", bus.controllers());
      busy.merge(name, seconds(bus.busy()), Double::sum);
    }
    return busy.entrySet().stream()
        .map(load -> new Point(Labels.of("port", load.getKey()), load.getValue()));
  }

  private static Stream<Point> counts(List<ControllerView> each, ToDoubleFunction<Counters> count) {
    return each.stream().map(one -> new Point(labels(one), count.applyAsDouble(one.counters())));
  }

  private static Stream<Point> states(ControllerView one) {
    return Stream.of(ControllerState.values())
        .map(
            state -> new Point(labels(one).add("state", state.label()), bit(state == one.state())));
  }

  private static Stream<Point> readings(List<DeviceView> each, ToDoubleFunction<Reading> value) {
    return each.stream()
        .map(
            one ->
                new Point(
                    Labels.of("device", one.id(), "controller", one.controller()),
                    value.applyAsDouble(one.reading())));
  }

  private static Labels labels(ControllerView controller) {
    return Labels.of("controller", controller.name(), "driver", controller.type());
  }

  private void counter(String name, String help, Stream<Point> points) {
    all.metricSnapshot(
        new CounterSnapshot(
            new MetricMetadata(PREFIX + name, help),
            points.map(it -> new CounterDataPointSnapshot(it.value, it.labels, null, 0)).toList()));
  }

  private void gauge(String name, String help, Stream<Point> points) {
    all.metricSnapshot(
        new GaugeSnapshot(
            new MetricMetadata(PREFIX + name, help),
            points.map(it -> new GaugeDataPointSnapshot(it.value, it.labels, null)).toList()));
  }

  private static double bit(boolean flag) {
    return flag ? 1 : 0;
  }

  private static double seconds(Duration duration) {
    return duration.toNanos() / 1e9;
  }
}
