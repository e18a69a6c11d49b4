//! Other programs, which make inputs and confirm results.

use super::Folder;

impl Folder {
    /// [`Self::shell`] for one program, whose arguments may have spaces and brackets in them.
    #[track_caller]
    pub(crate) fn witness(&self, program: &str, arguments: &[&str]) -> String {
        self.shell(&format!("{program} '{}'", arguments.join("' '")))
    }

    /// Has GDAL enlarge `in.tif` to a cloud-optimized file with a mask and one overview, which is four directories.
    pub(crate) fn make_cloud_optimized(&self, name: &str) {
        let line = "-q -of COG -co BLOCKSIZE=128 -outsize 256 256 -mask 1 -a_srs EPSG:4326 -a_ullr 0 1 1 0 in.tif";
        self.witness("gdal_translate", &Vec::from_iter(line.split(' ').chain([name])));
    }
}
