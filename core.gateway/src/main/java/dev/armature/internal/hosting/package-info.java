/** How core.deploy hands settings and bundles to the runtime. No part of the promised API. */
@NullMarked
package dev.armature.internal.hosting;

import org.jspecify.annotations.NullMarked;
