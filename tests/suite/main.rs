//! Tests of the whole system, in one binary so that it is linked once.

mod bases;
mod batch;
mod bfunctions;
mod bfunctions_annihilators;
mod catalog;
mod checkpoints;
mod checkpoints_files;
mod cli;
#[cfg(feature = "mpi")]
mod cluster;
#[cfg(feature = "mpi")]
mod cluster_scripts;
mod failures;
mod families;
mod help;
mod integrations;
mod laws;
mod limits;
mod local;
mod manual;
mod modules;
#[cfg(feature = "mpi")]
mod mpi;
mod notations;
mod orders;
mod parallel;
mod primes;
mod process;
mod report;
mod service;
mod service_clients;
mod speedup;
mod steps;
mod support;
mod toolbox;
mod toolbox_images;
mod toolbox_modules;
mod toolbox_support;
mod wire;
