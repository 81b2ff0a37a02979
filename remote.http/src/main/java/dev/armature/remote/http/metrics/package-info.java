/** The metrics for Prometheus. */
@NullMarked
package dev.armature.remote.http.metrics;

import org.jspecify.annotations.NullMarked;
