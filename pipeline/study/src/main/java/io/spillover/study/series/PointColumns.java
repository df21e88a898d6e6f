package io.spillover.study.series;

import org.jspecify.annotations.Nullable;

/**
 * Where a series' records hold a point, whose place is their unit.
 *
 * @param latitude the column of the latitude, or of the northing
 * @param longitude the column of the longitude, or of the easting
 * @param crs null for degrees of WGS 84
 * @param hasUnit whether a unit's column stands in where the coordinates are missing
 * @param dropsOutside whether a point in no place is left out, and not rejected
 * @param within how many km a point may lie from the nearest place, and still be given to it
 */
public record PointColumns(
    String latitude,
    String longitude,
    @Nullable String crs,
    boolean hasUnit,
    boolean dropsOutside,
    double within) {}
