// AssemblyScript's number types, as TypeScript sees them when it compiles the kernels to JavaScript.
type i32 = number;
type u32 = number;
type f64 = number;
type bool = boolean;
