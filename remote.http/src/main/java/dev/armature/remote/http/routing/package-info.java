/** Finds the route for a request, checks its role, and sends its answer. */
@NullMarked
package dev.armature.remote.http.routing;

import org.jspecify.annotations.NullMarked;
