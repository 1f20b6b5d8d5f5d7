fn main() -> std::process::ExitCode {
    pmed::cli::run()
}
