//! What the service needs of the program around it.

/// The front end that jobs run in.
pub trait Host: Send + Sync {
    /// Tells the user something beside the results.
    fn notice(&self, message: &str);

    /// Whether all jobs are to be saved and stopped.
    fn must_stop(&self) -> bool;

    /// Whether checkpoints have been asked for since the last call.
    fn take_save(&self) -> bool;

    /// Hears that those have all been written, as far as they can be.
    fn saved(&self) {}
}
