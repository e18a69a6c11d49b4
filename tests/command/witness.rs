//! Other programs, which make inputs and confirm results.

use std::process::Command;

use super::Folder;

impl Folder {
    /// Runs a program in the folder, and gives what it prints. It must succeed.
    #[track_caller]
    pub(crate) fn witness(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).args(arguments).current_dir(self.0.path()).output();
        let output = output.unwrap_or_else(|error| panic!("{program}, from tools/test-packages.txt: {error}"));
        let [printed, complaints] =
            [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
        assert!(output.status.success(), "{program} {arguments:?}: {printed}{complaints}");
        printed
    }

    /// Has GDAL enlarge `in.tif` to a cloud-optimized file with a mask and one overview, which is four directories.
    pub(crate) fn make_cloud_optimized(&self, name: &str) {
        let line = "-q -of COG -co BLOCKSIZE=128 -outsize 256 256 -mask 1 -a_srs EPSG:4326 -a_ullr 0 1 1 0 in.tif";
        self.witness("gdal_translate", &Vec::from_iter(line.split(' ').chain([name])));
    }
}
