// What the host and the kernel agree on. Every number of a section sits in one array, where a sample can overwrite it.

export enum Procedure {
  Bishop,
  Janbu,
  CorrectedJanbu,
  Spencer,
  HalfSine,
}

export enum Status {
  Solved,
  Overhang,
  BadSurface,
  Misses,
  LeavesSection,
  EndsUnderground,
  NothingDrives,
  NotConverged,
  NoSurfaceFound,
}

/** The start of the array. Materials and the points of lines follow. */
export enum Slot {
  SeismicCoefficient,
  WaterUnitWeight,
  CenterX,
  CenterY,
  Radius,
  Bottom,
  MinDepth,
  LeftEndFrom,
  LeftEndTo,
  RightEndFrom,
  RightEndTo,
  Count,
}

/** A material is Hoek–Brown if its `Ucs` is not zero. */
export enum MaterialSlot {
  UnitWeight,
  SaturatedUnitWeight,
  PorePressureRatio,
  Cohesion,
  FrictionAngle,
  Ucs,
  Gsi,
  Mi,
  Disturbance,
  Count,
}

/** How much of the work each sample repeats. */
export enum Redo {
  Strength,
  Slices,
  Surface,
  Search,
}

/** The head of a report. One row per slice follows. */
export enum Reported {
  SafetyFactor,
  Direction,
  Lambda,
  Correction,
  CenterX,
  CenterY,
  Radius,
  SurfacesTried,
  SurfacesUnsolved,
  LowestUnsolved,
  SliceCount,
  Count,
}

export enum SliceColumn {
  Left,
  Right,
  BaseLeft,
  BaseRight,
  Material,
  Weight,
  PorePressure,
  NormalStress,
  ShearStress,
  MAlpha,
  Count,
}

/** Stands for "nothing drives it", so that a safety factor is always finite. */
export const LARGEST_SAFETY_FACTOR: f64 = 1000;

/** The most samples in one call. */
export const BLOCK: i32 = 256;

/** Below this λ, the shear between slices acts against the way they slip past each other. */
export const REVERSED_LAMBDA: f64 = -0.15;
