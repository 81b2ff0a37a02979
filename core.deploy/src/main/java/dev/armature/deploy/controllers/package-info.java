/** Reads and writes the controllers' files. Only what is saved in a file survives a restart. */
@NullMarked
package dev.armature.deploy.controllers;

import org.jspecify.annotations.NullMarked;
