/** What each route does, and the OpenAPI document that describes them. */
@NullMarked
package dev.armature.remote.http.routes;

import org.jspecify.annotations.NullMarked;
