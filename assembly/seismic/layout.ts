// The rows of numbers that pass between the host and the kernel, one row per oscillator.

export enum Rule {
  Elastic,
  Bilinear,
  PeakOriented,
}

/** Per unit mass. A cap ductility or a γ of Infinity turns that feature off. */
export enum Input {
  Stiffness,
  DampingRatio,
  Scale,
  YieldForce,
  Hardening,
  CapDuctility,
  CapSlope,
  Residual,
  StrengthGamma,
  PostCapGamma,
  UnloadingGamma,
  ReloadingGamma,
  StrengthExponent,
  PostCapExponent,
  UnloadingExponent,
  ReloadingExponent,
  Count,
}

export enum Output {
  Displacement,
  Force,
  Peak,
  Residual,
  Energy,
  Collapse,
  CollapseStep,
  Count,
}

export enum Collapse {
  None,
  EnergySpent,
  StrengthLost,
  StiffnessLost,
}
